import { InputError } from "@atspeed/circuit";
import { greatestShare, leastShare } from "./interval.js";

export interface Estimate {
  /** Detected faults over those that are not untestable. With none of those, it is 1. */
  readonly testCoverage: number;
  /** The interval. Aborted faults count as testable for `low` and `testCoverage`, and as untestable for `high`. */
  readonly low: number;
  readonly high: number;
  /** Detected faults over all faults. Exact. */
  readonly faultCoverage: number;
  /** The estimated share of all faults that is untestable. */
  readonly untestableShare: number;
  /** The faults decided, and of them those proved untestable and those whose budget ran out. */
  readonly sampled: number;
  readonly untestable: number;
  readonly aborted: number;
  /** The sample is too small to tell: it holds no testable fault, and the interval spans over half the scale. */
  readonly inconclusive: boolean;
}

/** Where the sample is drawn: from the faults that the patterns miss, or from all of them. */
export type Among = "undetected" | "all";

/** Shares of all faults, or of their weight. Both are given, since either may be too small to get from the other. */
export interface Split {
  readonly detected: number;
  readonly undetected: number;
}

interface Tally {
  readonly sampled: number;
  readonly untestable: number;
  readonly aborted: number;
}

/** What a sample says about the share of its population that is testable or aborted. */
interface Share {
  readonly point: number;
  readonly least: number;
  readonly greatest: number;
}

/** `part / whole`, also for counts beyond the range of a double. */
export function ratio(part: bigint, whole: bigint): number {
  if (part === 0n) return 0;
  const excess = BigInt(Math.max(0, 4 * whole.toString(16).length - 1000));
  return Math.max(Number.MIN_VALUE, Number(part >> excess) / Number(whole >> excess));
}

/** `a - b`, or 0 if that is negative or only what rounding leaves of two equal sums. */
export function excess(a: number, b: number): number {
  return a - b > a * 1e-10 ? a - b : 0;
}

export function splitOf(faults: bigint, detected: bigint): Split {
  if (detected < 0n || detected > faults) {
    throw new InputError(`${detected} of ${faults} faults cannot be detected`, "Check the counts");
  }
  return { detected: ratio(detected, faults), undetected: ratio(faults - detected, faults) };
}

export function splitOfWeights(total: number, detected: number): Split {
  if (!(detected >= 0 && detected <= total && total < Infinity)) {
    throw new InputError(
      `a weight of ${detected} out of ${total} cannot be detected`,
      "Give finite weights, 0 or more",
    );
  }
  return { detected: detected && detected / total, undetected: total && (total - detected) / total };
}

/** The chance of missing on each side. */
export function riskOf(confidence = 0.95): number {
  if (confidence > 0 && confidence < 1) return (1 - confidence) / 2;
  throw new InputError(
    `a confidence of ${confidence} is impossible`,
    "Give a fraction between 0 and 1, such as 0.95",
  );
}

/** For a uniform sample, without replacement unless `size` is infinite. */
export function shareByCount({ sampled, untestable, aborted }: Tally, size: number, risk: number): Share {
  return {
    point: sampled === 0 ? 1 : (sampled - untestable) / sampled,
    least: leastShare(sampled - untestable - aborted, sampled, size, risk),
    greatest: greatestShare(sampled - untestable, sampled, size, risk),
  };
}

/** The weights of a sample's faults, of the population that it comes from, and a bound on any one of them. */
interface SampleWeights {
  readonly untestable: number;
  readonly aborted: number;
  readonly population: number;
  readonly heaviest: number;
}

/** For a uniform sample of weighted faults: the untestable weight in it, scaled by the number of faults. */
export function shareByWeight(sampled: number, size: number, weights: SampleWeights, risk: number): Share {
  const { untestable, aborted, population, heaviest } = weights;
  if (sampled === 0 || population === 0) return { point: 1, least: 0, greatest: 1 };
  const left = (meanWeight: number): number => excess(1, (meanWeight * size) / population);
  const point = left(untestable / sampled);
  if (sampled === size) return { point, least: left((untestable + aborted) / sampled), greatest: point };
  // Of all weights up to the heaviest with a given mean, "all or nothing" scatters most: bound that case.
  const mostHits = Math.min(sampled, Math.ceil((untestable + aborted) / heaviest));
  return {
    point,
    least: left(heaviest * greatestShare(mostHits, sampled, Infinity, risk)),
    greatest: left(heaviest * leastShare(Math.floor(untestable / heaviest), sampled, Infinity, risk)),
  };
}

export function estimateOf(split: Split, among: Among, share: Share, tally: Tally): Estimate {
  const { detected, undetected } = split;
  // A sample from all faults can claim that fewer are testable than were detected.
  const missed = (testable: number): number =>
    Math.min(undetected, among === "all" ? excess(testable, detected) : testable * undetected);
  const coverage = (testable: number): number =>
    missed(testable) === 0 ? 1 : detected / (detected + missed(testable));
  const low = coverage(share.greatest);
  const high = coverage(share.least);
  // Finding no testable fault suggests 100% whatever the patterns are. Where that means nothing, claim the least.
  const inconclusive = tally.untestable === tally.sampled && high - low > 0.5;
  const point = inconclusive ? share.greatest : share.point;
  return {
    testCoverage: Math.max(low, Math.min(high, coverage(point))),
    low,
    high,
    faultCoverage: undetected === 0 ? 1 : detected,
    untestableShare: undetected - missed(point),
    sampled: tally.sampled,
    untestable: tally.untestable,
    aborted: tally.aborted,
    inconclusive,
  };
}

/** The coverage to claim: the estimate less a fixed `margin`, or else less its own sampling error. */
export function deductError(estimate: Pick<Estimate, "testCoverage" | "low">, margin?: number): number {
  return margin === undefined ? estimate.low : Math.max(0, estimate.testCoverage - margin);
}
