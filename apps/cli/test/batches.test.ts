import { seededRandom } from "@atspeed/circuit";
import { gradeLineFaults } from "@atspeed/fault-sim";
import { parseNetlist, writeNetlist } from "@atspeed/netlist-io";
import { expectedResponses, writePatterns } from "@atspeed/pattern-io";
import { randomCircuit, randomPairs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { atspeed, atspeedError, atspeedJson, scratch } from "./cli.js";

const netlist = writeNetlist(
  randomCircuit(3, { inputs: 90, gates: 400, constants: false, unknowns: false }),
  { format: "bench" },
);
const circuit = parseNetlist(netlist);
// Several batches, in several chunks of the file. The first pairs change few inputs, and leave faults for the later ones.
const pairs = randomPairs(circuit, 5000, seededRandom(1), true);
for (const { v1, v2 } of pairs.slice(0, 2500)) v1.set(v2.subarray(5), 5);
const responses = expectedResponses(circuit, pairs);
const textOf = (set) => Buffer.concat([...writePatterns(circuit, set)]).toString();

test("a long file is graded as it is read, with the result of grading it whole", async () => {
  const path = scratch({ "c.bench": netlist, "c.pat": textOf({ pairs, responses }) });
  const whole = await gradeLineFaults(circuit, pairs, { detections: 3 });
  expect(Math.max(...whole.firstPair)).toBeGreaterThan(2048);
  const json = atspeedJson(
    "grade",
    path("c.bench"),
    path("c.pat"),
    "--model",
    "transition",
    "--n-detect",
    "3",
  );
  expect(json).toMatchObject({
    pairs: 5000,
    detected: String(whole.detected),
    detectedNTimes: String(whole.timesDetected.filter((times) => times === 3).length),
    compared: responses.flatMap((response) => [...response]).filter((value) => value < 2).length,
    mismatches: 0,
  });
  for (const point of json.curve) {
    const detected = whole.firstPair.filter((pair) => pair >= 0 && pair < point.pairs).length;
    expect(point.coverage).toBe(detected / whole.list.length);
  }
});

test("mismatches and bad rows in any batch are reported by their lines", () => {
  const wrong = responses.map((response) => response.slice());
  for (const row of [10, 4000]) wrong[row][wrong[row].findIndex((value) => value < 2)] ^= 1;
  const text = textOf({ pairs, responses: wrong });
  const header = text.split("\n").findIndex((line) => /^[01x]/.test(line));
  const path = scratch({ "c.bench": netlist, "c.pat": text, "bad.pat": `${text}012\n` });
  const { status, stderr } = atspeed("grade", path("c.bench"), path("c.pat"), "--model", "transition");
  expect(status).toBe(1);
  for (const row of [10, 4000]) expect(stderr).toContain(`c.pat:${header + row + 1}:`);
  expect(atspeedError("grade", path("c.bench"), path("bad.pat"), "--model", "transition")).toContain(
    `bad.pat:${header + 5001}:`,
  );
});

test("a long sequence of single vectors is paired across batches", async () => {
  const vectors = pairs.map(({ v2 }) => ({ v1: v2, v2 }));
  const path = scratch({ "c.bench": netlist, "c.pat": textOf({ pairs: vectors }) });
  const consecutive = vectors.slice(1).map(({ v2 }, before) => ({ v1: vectors[before].v2, v2 }));
  expect(atspeedJson("grade", path("c.bench"), path("c.pat"), "--model", "transition")).toMatchObject({
    pairs: 4999,
    detected: String((await gradeLineFaults(circuit, consecutive)).detected),
  });
});
