import { InputError, seededRandom, unitDelays } from "@atspeed/circuit";
import { gradeLineFaults, gradePathFaults } from "@atspeed/fault-sim";
import { randomCircuit, randomPairs } from "@atspeed/testing";
import { expect, test } from "vitest";
import {
  classifyLineFaults,
  generateLineTests,
  generateTimingAwareTests,
  gradeSmallDelays,
} from "../src/index.js";
import { text } from "./scenario.js";

const circuit = randomCircuit(7, { inputs: 6, flipFlops: 4, gates: 40 });
const pairs = randomPairs(circuit, 20, seededRandom(1));

test.for([
  { model: "stuck_at" },
  { effort: "medium" },
  { fill: 1 },
  { sites: "line" },
  { detections: 0 },
  { budgets: { conflicts: 1 } },
  { budgets: { mergeTries: -1 } },
  { required: [{ net: 0, value: 1 }], existing: pairs },
  { constraints: new Map([[circuit.netNames[0], "x"]]) },
  { launch: "capture", existing: pairs },
])("options that would give a wrong result are refused: %#", async (options) => {
  await expect(generateLineTests(circuit, options)).rejects.toThrow(InputError);
});

test("faults, delays and pairs that are not of the circuit are refused", async () => {
  for (const faults of [Int32Array.of(1e8), Int32Array.of(-1), Int32Array.of(4, 4), [{ net: 0, value: 0 }]]) {
    await expect(classifyLineFaults(circuit, { faults })).rejects.toThrow(RangeError);
    await expect(gradeLineFaults(circuit, pairs, { faults })).rejects.toThrow(RangeError);
  }
  await expect(gradeSmallDelays(circuit, pairs, { delays: unitDelays(randomCircuit(1)) })).rejects.toThrow(
    RangeError,
  );
  await expect(gradeLineFaults(circuit, { pairs })).rejects.toThrow(InputError);
  expect(() => gradePathFaults(circuit, { pairs })).toThrow(InputError);
  expect(() => gradePathFaults(circuit, pairs, { sensitization: "Robust" })).toThrow(InputError);
});

test("a repeated test is no further detection", async () => {
  const once = await gradeLineFaults(circuit, pairs, { detections: 3 });
  const twice = await gradeLineFaults(
    circuit,
    pairs.flatMap((pair) => [pair, pair]),
    { detections: 3 },
  );
  expect(twice.timesDetected).toEqual(once.timesDetected);
  expect(twice.firstPair).toEqual(once.firstPair.map((pair) => (pair < 0 ? pair : 2 * pair)));
  expect(twice.pairsGraded).toBe(2 * pairs.length);

  const options = { model: "stuck-at", detections: 200 };
  const { patterns: existing } = await generateLineTests(randomCircuit(3), options);
  const { patterns } = await generateLineTests(randomCircuit(3), { ...options, existing });
  expect(new Set(patterns.map(text)).size).toBe(patterns.length);
});

test("an abort leaves the small-delay coverage unknown", async () => {
  const signal = AbortSignal.abort();
  expect(await gradeSmallDelays(circuit, pairs, { signal })).toBeUndefined();
  expect((await generateTimingAwareTests(circuit, { signal })).smallDelays).toBeUndefined();
  expect(await gradeSmallDelays(circuit, pairs)).toMatchObject({ exact: true });
});
