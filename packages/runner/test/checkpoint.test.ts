import { cpSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inProcess } from "@atspeed/tasks";
import { scratchFolder } from "@atspeed/testing";
import { expect, test } from "vitest";
import { withCheckpoint } from "../src/checkpoint.js";
import { decode, encode } from "../src/codec.js";

const everyKind = () => ({
  numbers: [1.5, -0, NaN, -Infinity, 2n ** 70n],
  plain: ["größe", true, null, undefined, ["list", []]],
  collections: [new Map([[1, new Set(["a"])]]), JSON.parse('{"__proto__": 1}')],
  arrays: [Int32Array.of(9, -1, 7).subarray(1), Uint8Array.of(3), Float64Array.of(0.1)],
});

function session(folder, identity = { circuit: "c17" }, onWarning = undefined, revision = undefined) {
  const ran = [];
  const job = {
    name: "test/sample",
    revision,
    prepare: (shared) => (input) => (ran.push(input), [shared, input, everyKind()]),
  };
  return { ran, ...withCheckpoint(inProcess, { folder, identity, onWarning }).open(job, 10) };
}

test("every kind of data survives encoding, and damage is noticed", () => {
  const bytes = encode(everyKind());
  expect(decode(bytes)).toEqual(everyKind());
  for (let length = 0; length < bytes.length; length++)
    expect(() => decode(bytes.subarray(0, length))).toThrow();
});

test("a second run does only the tasks that are missing or damaged", async () => {
  const folder = scratchFolder();
  await session(folder).run(1);
  truncateSync(
    join(
      folder,
      readdirSync(folder).find((name) => name.endsWith(".task")),
    ),
    80,
  );
  await session(folder).run(2);
  const resumed = session(folder);
  expect(await Promise.all([1, 2, 3].map(resumed.run))).toEqual(
    [1, 2, 3].map((input) => [10, input, everyKind()]),
  );
  expect(resumed.ran).toEqual([1, 3]);
});

test("the frozen sample of version 1 resumes", async () => {
  const folder = scratchFolder();
  cpSync(new URL("fixtures/checkpoint-1", import.meta.url), folder, { recursive: true });
  const resumed = session(folder);
  expect(await resumed.run(1)).toEqual([10, 1, everyKind()]);
  expect(resumed.ran).toEqual([]);
});

test("the saved work of a job's earlier revision is redone, with one warning", async () => {
  const [folder, fresh, warnings] = [scratchFolder(), scratchFolder(), []];
  const revised = (where) => session(where, undefined, (message) => warnings.push(message), 2);
  cpSync(new URL("fixtures/checkpoint-1", import.meta.url), folder, { recursive: true });

  for (const where of [fresh, folder]) {
    const first = revised(where);
    await first.run(1);
    const second = revised(where);
    await second.run(1);
    expect([first.ran, second.ran]).toEqual([[1], []]);
  }
  expect(warnings).toEqual([expect.stringMatching(/test\/sample cannot be used. They are redone/)]);
});

test("another run, a later version and a folder of other files are refused", () => {
  const folder = scratchFolder();
  const manifest = join(folder, "checkpoint.json");
  session(folder);
  expect(() => session(folder, { circuit: "c432", seed: 2 })).toThrow("differs in circuit, seed");
  writeFileSync(manifest, readFileSync(manifest, "utf8").replace('"version": 1', '"version": 2'));
  expect(() => session(folder)).toThrow("version 2");
  rmSync(manifest);
  writeFileSync(join(folder, "notes.tmp"), "mine");
  expect(() => session(folder)).toThrow("holds other files");
  expect(readdirSync(folder)).toEqual(["notes.tmp"]);
});

test("a folder that cannot be written gives one warning, and the run goes on", async () => {
  const [folder, warnings] = [scratchFolder(), []];
  const { run } = session(folder, {}, (message) => warnings.push(message));
  rmSync(folder, { recursive: true });
  expect(await Promise.all([1, 2].map(run))).toHaveLength(2);
  expect(warnings).toHaveLength(1);
});
