import { type Pair, seededRandom, X } from "@atspeed/circuit";
import { faultKey, randomCircuit, testedPathFaults } from "@atspeed/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { estimateByFlags } from "../src/index.js";
import { goals } from "./brute-force.js";

test("the estimators count what their definition says, and never more than is detected", () => {
  let missed = 0;
  const property = fc.property(
    fc.nat(),
    fc.constantFrom("robust", "non-robust"),
    fc.boolean(),
    (seed, sensitization, maskOutputs) => {
      const circuit = randomCircuit(seed, { inputs: 4, gates: 12 });
      const random = seededRandom(seed);
      const vector = () =>
        Uint8Array.from({ length: circuit.sourceCount }, () => (random.below(12) ? random.below(2) : X));
      const pairs: Pair[] = Array.from({ length: seed % 9 ? 40 : 200 }, () => ({
        v1: vector(),
        v2: vector(),
      }));
      const tested = pairs.map((pair) => testedPathFaults(circuit, [pair], sensitization, { maskOutputs }));
      const exact = new Set(tested.flat().map(faultKey)).size;

      let shorter = 0;
      for (const segment of [1, 2, 3, 4, 99]) {
        const flags = new Set<string>();
        let expected = 0;
        for (const faults of tested) {
          const rows = faults.map((fault) => goals(circuit, fault, segment));
          expected += rows.filter((row) => row.some((goal) => !flags.has(goal))).length;
          for (const goal of rows.flat()) flags.add(goal);
        }
        const estimate = Number(estimateByFlags(circuit, pairs, { segment, sensitization, maskOutputs }));
        expect(estimate).toBe(expected);
        expect(shorter <= estimate && estimate <= exact).toBe(true);
        missed += exact - (shorter = estimate);
      }
      expect(shorter).toBe(exact);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 80 });
  expect(missed).toBeGreaterThan(0);
});
