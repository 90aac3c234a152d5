import { CircuitBuilder, NetKind, seededRandom } from "@atspeed/circuit";
import { PathSet } from "@atspeed/pathsets";
import { faultKey, randomCircuit, randomPairs, randomTestMode, testedPathFaults } from "@atspeed/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { gradePathFaults, gradePathFaultsInBatches } from "../src/index.js";

const keys = (faults) => [...faults].map(faultKey).sort();

test("the detected faults are those that a plain check of each path and pair finds", () => {
  const property = fc.property(
    fc.nat(),
    fc.constantFrom(0, 1, 5, 40, 150),
    fc.boolean(),
    (seed, count, withX) => {
      const circuit = randomCircuit(seed, seed % 8 ? {} : { inputs: 8, gates: 24 });
      const mode = randomTestMode(seed, circuit);
      const pairs = randomPairs(circuit, count, seededRandom(seed), withX);
      const { sets, exact } = gradePathFaults(circuit, pairs, mode);
      expect(exact).toBe(true);
      expect(keys(sets.robust)).toEqual(keys(testedPathFaults(circuit, pairs, "robust", mode)));
      expect(keys(sets.detected)).toEqual(keys(testedPathFaults(circuit, pairs, "non-robust", mode)));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("batches, a memo at every stem, and budgets that force the work into parts change no fault", async () => {
  let exactUnderPressure = 0;
  for (let seed = 0; seed < 12; seed++) {
    const circuit = randomCircuit(seed, { inputs: 12, gates: 45 });
    const pairs = randomPairs(circuit, 1500, seededRandom(seed), seed % 2 === 0);
    const expected = keys(testedPathFaults(circuit, pairs, "non-robust"));
    async function* batches() {
      for (let first = 0; first < pairs.length; first += 70) yield pairs.slice(first, first + 70);
    }

    const { sets } = await gradePathFaultsInBatches(circuit, batches(), {
      gradeBudgets: { pathsWorthAMemo: 1 },
    });
    expect(keys(sets.detected)).toEqual(expected);
    expect(sets.detected.equals(PathSet.of(circuit, sets.detected))).toBe(true);

    const nodes = Math.ceil(0.7 * sets.detected.data.length) + 20;
    const tight = gradePathFaults(circuit, pairs, {
      gradeBudgets: { nodes, memoWords: 600, pathsWorthAMemo: 1 },
    });
    expect(tight.sets.detected.difference(sets.detected).count()).toBe(0n);
    if (!tight.exact) continue;
    expect(tight.detected).toBe(sets.detected.count());
    exactUnderPressure++;
  }
  expect(exactUnderPressure).toBeGreaterThan(3);
});

test("2^200 faults that one pair detects are counted without listing them", () => {
  const builder = new CircuitBuilder().input("n0").output("n200");
  for (let at = 1; at <= 200; at++) builder.gate(NetKind.And, `n${at}`, [`n${at - 1}`, `n${at - 1}`]);
  const pair = { v1: Uint8Array.of(0), v2: Uint8Array.of(1) };
  expect(gradePathFaults(builder.build(), [pair])).toMatchObject({
    detected: 2n ** 200n,
    robust: 2n ** 200n,
  });
});

test("many batches add up, and a spent budget gives a lower bound that says so", () => {
  const circuit = randomCircuit(5, { inputs: 24, gates: 120, constants: false, unknowns: false });
  const pairs = randomPairs(circuit, 9000, seededRandom(1));
  const parts = [pairs.slice(0, 4000), pairs.slice(4000)].map(
    (part) => gradePathFaults(circuit, part).sets.detected,
  );
  const whole = gradePathFaults(circuit, pairs);
  expect(whole.sets.detected.equals(parts[0].union(parts[1]))).toBe(true);
  const cut = gradePathFaults(circuit, pairs, { maxNodes: 40 });
  expect(cut.exact).toBe(false);
  expect(cut.sets.detected.difference(whole.sets.detected).count()).toBe(0n);
});
