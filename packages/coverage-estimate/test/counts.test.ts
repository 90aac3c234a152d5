import { InputError } from "@atspeed/circuit";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { deductError, estimateFromCounts } from "../src/index.js";
import { greatestShare, leastShare } from "../src/interval.js";

const percent = (fraction: number) => (100 * fraction).toFixed(1);

describe("the patent's examples", () => {
  const weights = { faults: 141, detected: 58, untestable: 8 };
  test.each([
    [
      "paths",
      { faults: 10_000, detected: 6000, sampled: 1000, untestable: 200 },
      2200,
      0.005,
      "75.0 76.9 60.0 74.5",
    ],
    [
      "transitions",
      { faults: 3000, detected: 2000, sampled: 300, untestable: 50 },
      520,
      0.005,
      "80.0 80.6 66.7 79.5",
    ],
    // It prints 37.7% for the third figure, but 58 / 141 is 41.1%.
    [
      "delays",
      { faults: 20, detected: 7, sampled: 5, untestable: 1, weights },
      4,
      0.002,
      "53.2 53.2 41.1 53.0",
    ],
  ])("%s: estimated, true, naive and deducted", (_, counts, untestable, margin, expected) => {
    const estimate = estimateFromCounts(counts);
    const all = "weights" in counts ? { ...weights, untestable: 32 } : undefined;
    const truth = estimateFromCounts({ ...counts, sampled: counts.faults, untestable, weights: all });
    const figures = [
      estimate.testCoverage,
      truth.testCoverage,
      estimate.faultCoverage,
      deductError(estimate, margin),
    ];
    expect(figures.map(percent).join(" ")).toBe(expected);
    expect([truth.low, truth.high]).toEqual([truth.testCoverage, truth.testCoverage]);
    expect(estimate.low).toBeLessThan(truth.testCoverage);
    expect(estimate.high).toBeGreaterThan(truth.testCoverage);
    expect(deductError(estimate)).toBe(estimate.low);
  });
});

test("binomial limits have their closed forms at the ends", () => {
  expect(greatestShare(0, 1000, Infinity, 0.025)).toBeCloseTo(1 - 0.025 ** (1 / 1000), 12);
  expect(leastShare(20, 20, 1e30, 0.025)).toBeCloseTo(0.025 ** (1 / 20), 12);
  expect(leastShare(1, 10, Infinity, 0.025)).toBeCloseTo(1 - 0.975 ** (1 / 10), 12);
});

test("for every population of 40, the interval holds the truth with at least its confidence", () => {
  const choose = (n: number, k: number): number =>
    k < 0 || k > n ? 0 : k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k;
  for (const draws of [1, 7, 20, 39]) {
    for (let marked = 0; marked <= 40; marked++) {
      let held = 0;
      for (let hits = 0; hits <= draws; hits++) {
        if (
          leastShare(hits, draws, 40, 0.05) > marked / 40 ||
          greatestShare(hits, draws, 40, 0.05) < marked / 40
        )
          continue;
        held += (choose(marked, hits) * choose(40 - marked, draws - hits)) / choose(40, draws);
      }
      expect(held).toBeGreaterThan(0.9 - 1e-9);
    }
  }
});

test("any possible counts give figures from 0 to 1, in order", () => {
  const small = fc.nat(6);
  const unsampled = fc.constantFrom(0n, 5n, 10n ** 20n, 10n ** 400n);
  const among = fc.constantFrom("all" as const, "undetected" as const);
  const property = fc.property(
    small,
    small,
    small,
    small,
    unsampled,
    among,
    (detected, good, untestable, aborted, rest, among) => {
      const sampled = good + untestable + aborted;
      const faults = BigInt(detected + sampled) + rest;
      const { low, testCoverage, high } = estimateFromCounts({
        faults,
        detected,
        sampled,
        untestable,
        aborted,
        among,
      });
      expect(0 <= low && low <= testCoverage && testCoverage <= high && high <= 1).toBe(true);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("aborts widen the interval upwards", () => {
  const counts = { faults: 1000, detected: 500, sampled: 500, untestable: 100, among: "undetected" as const };
  expect(estimateFromCounts({ ...counts, aborted: 150 })).toMatchObject({
    low: 5 / 9,
    high: expect.closeTo(2 / 3),
  });
});

test("a sample that shows nothing claims only what is certain", () => {
  const none = estimateFromCounts({ faults: 100, detected: 60, sampled: 0, untestable: 0 });
  expect(none).toMatchObject({ testCoverage: 0.6, low: 0.6, high: 1 });
  const blind = estimateFromCounts({ faults: 10n ** 20n, detected: 5000, sampled: 1000, untestable: 1000 });
  expect(blind).toMatchObject({ inconclusive: true, testCoverage: blind.low, high: 1 });
});

test("impossible counts are refused", () => {
  const counts = { faults: 10, detected: 5, sampled: 4, untestable: 1 };
  for (const wrong of [
    { detected: 11 },
    { sampled: 11 },
    { untestable: 5 },
    { faults: NaN },
    { aborted: -1 },
  ]) {
    expect(() => estimateFromCounts({ ...counts, ...wrong })).toThrow(InputError);
  }
  expect(() => estimateFromCounts(counts, { confidence: 1 })).toThrow(InputError);
});
