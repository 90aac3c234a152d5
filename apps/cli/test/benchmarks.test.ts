import { readFileSync } from "node:fs";
import { dataPath, needs, refcheck } from "@atspeed/testing";
import { expect, test } from "vitest";
import { atspeedJson, example, scratch } from "./cli.js";

const bench = (name) => dataPath(name.startsWith("c") ? "iscas85" : "iscas89", "bench", `${name}.bench`);
const first = (output) => output.split(/\s/)[0];

test.for([
  ["c432", "robust"],
  ["s641", "non-robust"],
  ["s1238", "robust", "capture"],
  ["s713", "non-robust", "capture"],
  ["s953", "transition", "capture"],
  ["c1908", "stuck-at"],
])(
  "on %s, %s faults: refcheck finds the same testable, and the tests detect them all",
  ([name, kind, ...launch], context) => {
    needs(context, "data", "refcheck");
    const [file, patterns] = [bench(name), scratch()("tests.pat")];
    const isPath = kind.endsWith("robust");
    const flags = [isPath ? "--sensitization" : "--model", kind, "--launch", launch[0] ?? "enhanced"];
    const testable = first(refcheck("testable", file, kind, ...launch));
    expect(atspeedJson("classify", file, ...flags)).toMatchObject({ testable, aborted: "0" });
    expect(atspeedJson("atpg", file, ...flags, "--effort", "low", "-o", patterns)).toMatchObject({
      detected: testable,
      aborted: "0",
    });
    expect(first(refcheck("grade", file, kind, patterns, ...launch))).toBe(testable);
  },
);

test("random pairs grade as refcheck grades them", (context) => {
  needs(context, "data", "refcheck");
  const file = bench("s5378");
  const patterns = scratch({ "random.pat": refcheck("random", file, "1500", "7") })("random.pat");
  const checked = (kind) => first(refcheck("grade", file, kind, patterns));
  expect(atspeedJson("grade", file, patterns)).toMatchObject({
    robust: checked("robust"),
    detected: checked("non-robust"),
  });
  expect(atspeedJson("grade", file, patterns, "--model", "transition").detected).toBe(checked("transition"));
});

test("paths names the reason for an untestable path, and its list feeds atpg", () => {
  const at = scratch({ "a.bench": "INPUT(a)\nINPUT(b)\nOUTPUT(y)\nboth = AND(a, b)\ny = OR(a, both)\n" });
  const { paths, ...summary } = atspeedJson(
    "paths",
    at("a.bench"),
    "--longest",
    "4",
    "--period",
    "3",
    "-o",
    at("longest.txt"),
  );
  expect(summary).toMatchObject({ longestStructural: 2, longestTestable: 2, exact: true });
  expect(paths.find(({ pins, launch }) => pins[0] === "a" && launch === "rise")).toEqual({
    ...{ pins: ["a", "both", "y"], launch: "rise", length: 2, slack: 1, status: "untestable" },
    conflict: [
      { net: "a", need: "rise" },
      { net: "a", gate: "y", need: "final", value: 0 },
    ],
  });
  expect(atspeedJson("atpg", at("a.bench"), "--paths", at("longest.txt"))).toMatchObject({
    targeted: "4",
    untestable: "3",
    aborted: "0",
  });
  expect(atspeedJson("classify", at("a.bench"), "--paths", at("longest.txt"))).toMatchObject({
    faults: "4",
    testable: "1",
  });
});

test("a saved fault list reads back, and top-up adds what path delay tests miss", () => {
  const [at, design] = [scratch(), example("counter.bench")];
  const transition = ["--model", "transition"];
  const few = atspeedJson("atpg", design, "--longest", "1", "-o", at("paths.pat"));
  const before = atspeedJson(
    "grade",
    design,
    at("paths.pat"),
    ...transition,
    "--save-faults",
    at("all.faults"),
  );
  const missed = readFileSync(at("all.faults"), "utf8").replace(/.* detected\n/g, "");
  const rest = atspeedJson("classify", design, ...transition, "--faults", scratch({ missed })("missed"));
  const after = atspeedJson("atpg", design, ...transition, "--top-up", at("paths.pat"), "--timing-aware");
  expect(Number(after.detected)).toBe(Number(before.detected) + Number(rest.testable));
  expect(after.curve[0]).toEqual({ pairs: few.pairs, coverage: before.faultCoverage });
  expect(after.smallDelays.coverage).toBeGreaterThan(0.9);
});
