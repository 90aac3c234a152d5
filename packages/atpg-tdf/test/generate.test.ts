import { CircuitBuilder, NetKind, seededRandom } from "@atspeed/circuit";
import { gradeLineFaults } from "@atspeed/fault-sim";
import { randomCircuit } from "@atspeed/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { classifyLineFaults, generateLineTests, leastLineTests } from "../src/index.js";
import { scenario, text } from "./scenario.js";

test("classification and tests agree with exhaustive simulation, in every mode", async () => {
  const property = fc.asyncProperty(
    fc.nat(),
    fc.constantFrom("random", "0", "adjacent", "x"),
    // With no conflicts allowed, the SAT solver gets every fault that is not plain.
    fc.constantFrom(
      {},
      { searchConflicts: 0 },
      { mostMergeTicks: 0, extendTicks: 0, fillTicks: 0, percentInHand: 500 },
    ),
    async (seed, fill, budgets) => {
      const { circuit, options, pairs, detectedBy, meetsRequired } = scenario(seed);
      const { list, statusOf, aborted } = await classifyLineFaults(circuit, options);
      const testable = detectedBy(pairs, list);
      expect(testable.map((_, at) => statusOf(at))).toEqual(
        testable.map((is) => (is ? "testable" : "untestable")),
      );

      const { patterns, faults } = await generateLineTests(circuit, { ...options, fill, budgets });
      expect(detectedBy(patterns, list)).toEqual(testable);
      expect(patterns.every(meetsRequired)).toBe(true);
      expect([aborted, faults.aborted, faults.detected]).toEqual([
        0n,
        0n,
        BigInt(testable.filter(Boolean).length),
      ]);
      if (fill !== "x") expect(pairs.map(text)).toEqual(expect.arrayContaining(patterns.map(text)));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 120 });
});

test("top-up keeps the given pairs, and adds nothing to a complete set", async () => {
  const circuit = randomCircuit(7, { inputs: 12, gates: 60 });
  const whole = await generateLineTests(circuit);
  const existing = whole.patterns.slice(seededRandom(1).below(2) + 2);
  const topped = await generateLineTests(circuit, { existing });
  expect(topped.patterns.slice(0, existing.length)).toEqual(existing);
  expect(topped.faults).toEqual(whole.faults);
  expect((await generateLineTests(circuit, { existing: whole.patterns })).patterns).toEqual(whole.patterns);
});

test("N-detect gives each fault that many different pairs", async () => {
  const circuit = randomCircuit(8, { inputs: 30, gates: 40 });
  const { patterns, grade, faults } = await generateLineTests(circuit, { detections: 4 });
  expect(new Set(patterns.map(text)).size).toBe(patterns.length);
  expect(BigInt(grade.timesDetected.filter((times) => times === 4).length)).toBe(faults.detected);
});

test.each(["random", "0"] as const)(
  "N-detect with %s fill varies a cube that leaves nothing free",
  async (fill) => {
    const circuit = randomCircuit(3, { inputs: 6, gates: 25 });
    const vector = (bits: number) =>
      Uint8Array.from({ length: circuit.sourceCount }, (_, at) => (bits >> at) & 1);
    const count = 2 ** circuit.sourceCount;
    const everyPair = Array.from({ length: count ** 2 }, (_, at) => ({
      v1: vector(at),
      v2: vector(at / count),
    }));
    const possible = await gradeLineFaults(circuit, everyPair, { detections: 3 });
    const { grade } = await generateLineTests(circuit, { detections: 3, fill });
    expect(grade.timesDetected).toEqual(possible.timesDetected);
  },
);

test("the lower bound meets the size of the set for a wide gate, and never passes it", async () => {
  const inputs = [..."abcdef"];
  const builder = new CircuitBuilder().gate(NetKind.And, "y", inputs).output("y");
  const wide = inputs.reduce((soFar, input) => soFar.input(input), builder).build();
  const { patterns } = await generateLineTests(wide, { model: "stuck-at" });
  expect([patterns.length, await leastLineTests(wide, patterns, { model: "stuck-at" })]).toEqual([7, 7]);

  for (let seed = 0; seed < 5; seed++) {
    const circuit = randomCircuit(seed, { inputs: 10, gates: 60 });
    const [loose, tight] = [
      await generateLineTests(circuit, { effort: "low" }),
      await generateLineTests(circuit),
    ];
    expect(await leastLineTests(circuit, loose.patterns)).toBeLessThanOrEqual(tight.patterns.length);
  }
});
