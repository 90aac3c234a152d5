// The comparisons behind frozen.test.ts must see every kind of break, and let additions and moves pass.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@atspeed/testing";
import { expect, test } from "vitest";
import { brokenFields, fieldsOf } from "../record/fields.js";
import { brokenFlags } from "../record/flags.js";
import { brokenExports } from "../record/types.js";

const RELEASED = `
  export type Mode = "a" | "b";
  export interface Options { readonly mode?: Mode; readonly seed?: number; readonly onNote?: (note: string) => void }
  export interface Result { readonly count: bigint; readonly status: "done" | "aborted" }
  export declare class Engine { private state; constructor(size?: number); step(times: number): boolean }
  export declare function run(engine: Engine, options?: Options): Promise<Result[]>;
  export declare const LIMIT: number;`;

const ADDITIONS = [
  ["private state;", "private other; reset(): void;"],
  ['"a" | "b"', '"a" | "b" | "c"'],
  ['"aborted" }', '"aborted" | "blocked"; readonly work: number }'],
  ["seed?: number;", "seed?: number | bigint; readonly fast?: boolean;"],
  ["options?: Options", "options?: Options, more?: string"],
  ["(note: string)", "(note: string, level: number)"],
  ["export declare const LIMIT: number;", 'export { LIMIT } from "./moved.js";'],
];

const BREAKS = [
  ["export declare const LIMIT: number;", "", "LIMIT: is gone"],
  ["export type Mode", "export {}; type Mode", "Mode: is gone"],
  ['"a" | "b"', '"a"', "run(options).mode: was"],
  ["readonly seed?: number;", "", "run(options).seed: is gone"],
  ["seed?:", "seed:", "run(options).seed: is demanded"],
  ["seed?: number;", "seed?: number; size: number;", "run(options).size: is demanded"],
  ["options?:", "options:", "run(): the arguments"],
  ["count: bigint", "count: number", "run()[][].count: was bigint"],
  ["count:", "count?:", "run()[][].count: may be absent"],
  ["step(", "private step(", "Engine.step: is gone"],
  ["size?: number", "size?: 1 | 2", "Engine(size): was"],
  ["(note: string)", "(note: string | Error)", "onNote(note): was"],
];

test("types: additions and moves pass, and each break is named", () => {
  const folder = scratchFolder();
  const file = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
  file("moved.d.ts", "export declare const LIMIT: number;");

  const then = file("then.d.ts", RELEASED);
  const entries = [...ADDITIONS, ...BREAKS].map(([before, after], at) => {
    expect(RELEASED).toContain(before);
    return { name: `<${at}>`, then, now: file(`${at}.d.ts`, RELEASED.replace(before, after)) };
  });

  const problems = brokenExports(entries);
  for (const [at, [, after, named]] of [...ADDITIONS, ...BREAKS].entries()) {
    const own = problems.filter((problem) => problem.startsWith(`<${at}>`)).join("\n");
    if (named) expect(own, after).toContain(named);
    else expect(own, after).toBe("");
  }
});

test("flags: additions pass, and each break is named", () => {
  const fill = { short: "-f", value: "required", accepts: ["0", "1"], default: "0" };
  const withFlags = (flags) => ({
    atpg: { arguments: [{ required: true }], flags: { "--all": {}, ...flags } },
  });
  const broken = (flags) => brokenFlags(withFlags({ "--fill": fill }), withFlags(flags));

  expect(
    broken({ "--fill": { ...fill, accepts: ["0", "1", "x"], conflicts: ["--new"] }, "--new": {} }),
  ).toEqual([]);
  expect(broken({})).toEqual(["atpg --fill is gone"]);
  expect(broken({ "--fill": { ...fill, accepts: ["0"] } })).toEqual(["atpg --fill refuses 1"]);
  expect(broken({ "--fill": { ...fill, default: "1" } })).toEqual(["atpg --fill has another default"]);
  expect(broken({ "--fill": { ...fill, short: undefined } })).toEqual(["atpg --fill has another short"]);
  expect(broken({ "--fill": { ...fill, conflicts: ["--all"] } })).toEqual([
    "atpg --fill conflicts with --all",
  ]);
  expect(brokenFlags(withFlags({}), {})).toEqual(["atpg is gone"]);
});

test("fields: additions pass, and each break is named", () => {
  const broken = (json) => brokenFields(fieldsOf({ faults: "12", paths: [{ length: 3 }] }), fieldsOf(json));

  expect(broken({ faults: "7", blocked: "0", paths: [{ length: 1, slack: 2 }] })).toEqual([]);
  expect(broken({ faults: "7", paths: [{}] })).toEqual(["paths[].length is gone"]);
  expect(broken({ faults: 7, paths: [{ length: 1 }] })).toEqual(["faults was count, is number"]);
});
