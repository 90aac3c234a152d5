import { InputError } from "@atspeed/circuit";
import { expect, test } from "vitest";
import { estimateCoverage, estimateListCoverage, type Population } from "../src/index.js";

/** A quarter of the undetected faults is testable, and weighs 5 where the others weigh 1. */
function population(undetected: bigint, weighted = false): Population {
  const size = Number(undetected);
  const weights = {
    faults: 3 * size,
    detected: size,
    heaviest: 5,
    of: (rank: bigint) => (rank % 4n ? 1 : 5),
  };
  return {
    faults: 2n * undetected,
    detected: undetected,
    decide: (ranks) => ranks.map((rank) => (rank % 4n ? "untestable" : "testable")),
    weights: weighted ? weights : undefined,
  };
}

test.each([
  ["a fixed sample", false, { sample: 200 }, 4 / 5],
  ["a weighted sample", true, { sample: 200 }, 4 / 9],
  ["a requested precision", false, { precision: 0.025 }, 4 / 5],
])(
  "%s from 10^20 faults is centred on the truth, and its interval holds it",
  async (_, weighted, options, truth) => {
    let [held, sum] = [0, 0];
    for (let seed = 0; seed < 200; seed++) {
      const { low, high, testCoverage } = await estimateCoverage(population(10n ** 20n, weighted), {
        ...options,
        seed,
      });
      held += Number(low <= truth && truth <= high);
      sum += testCoverage;
      if ("precision" in options)
        expect(Math.max(high - testCoverage, testCoverage - low)).toBeLessThanOrEqual(0.025);
    }
    expect(held).toBeGreaterThanOrEqual(186);
    expect(Math.abs(sum / 200 - truth)).toBeLessThan(0.004);
  },
);

test("a sample larger than the population, or a precision that needs it all, is exact", async () => {
  for (const options of [{ sample: 1e12 }, { precision: 1e-9 }, { rate: 1 }]) {
    for (const [weighted, truth] of [
      [false, 4 / 5],
      [true, 4 / 9],
    ] as const) {
      const exact = expect.closeTo(truth, 12);
      expect(await estimateCoverage(population(400n, weighted), options)).toMatchObject({
        low: exact,
        high: exact,
        sampled: 400,
      });
    }
  }
});

test("a round that is cut short does not count", async () => {
  const whole = population(10_000n);
  let rounds = 0;
  const decide = (ranks: readonly bigint[]) => whole.decide(rounds++ === 0 ? ranks : ranks.slice(0, 9));
  expect(await estimateCoverage({ ...whole, decide })).toEqual(
    await estimateCoverage(whole, { sample: 256 }),
  );
});

test("the patent's second example, by rate: 10% of 3,000 transition faults", async () => {
  const list = {
    faults: [...Array(3000).keys()],
    isDetected: (fault: number) => fault >= 1000,
    decide: (faults: readonly number[]) => faults.map((fault) => (fault < 520 ? "untestable" : "testable")),
  };
  const { sampled, low, high } = await estimateListCoverage(list, { rate: 0.1, among: "all" });
  expect([sampled, low < 0.806, high > 0.807]).toEqual([300, true, true]);
  expect((await estimateListCoverage(list, { rate: 1, among: "all" })).low).toBeCloseTo(2000 / 2480, 12);
});

test("impossible sizes are refused", async () => {
  for (const options of [
    { sample: -1 },
    { rate: 2 },
    { rate: 0.5 },
    { precision: 0 },
    { sample: 1, rate: 0 },
  ]) {
    await expect(estimateCoverage(population(10n ** 20n), options)).rejects.toThrow(InputError);
  }
});
