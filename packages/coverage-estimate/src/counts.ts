import { InputError, oneOf } from "@atspeed/circuit";
import {
  type Among,
  type Estimate,
  estimateOf,
  riskOf,
  shareByCount,
  shareByWeight,
  splitOf,
  splitOfWeights,
} from "./estimate.js";

export interface Counts {
  readonly faults: bigint | number;
  readonly detected: bigint | number;
  /** The size of a uniform sample without repeats. */
  readonly sampled: number;
  /** In the sample. */
  readonly untestable: number;
  readonly aborted?: number;
  /** Where the sample was drawn. Default `all`, as in the patent; `estimateCoverage` draws among the undetected. */
  readonly among?: Among;
  /** For coverage by weight: the sums over the faults that were counted above. */
  readonly weights?: {
    readonly faults: number;
    readonly detected: number;
    readonly untestable: number;
    readonly aborted?: number;
    /** No fault weighs more. Without it the interval is wide. */
    readonly heaviest?: number;
  };
}

/** Test coverage from a sample that has been drawn and decided already. */
export function estimateFromCounts(counts: Counts, options: { readonly confidence?: number } = {}): Estimate {
  const { sampled, untestable, aborted = 0, weights } = counts;
  const among = oneOf("among", counts.among, ["all", "undetected"]);
  for (const count of [counts.faults, counts.detected, sampled, untestable, aborted]) {
    if (count < 0 || (typeof count === "number" && !Number.isInteger(count))) {
      throw new InputError(`${count} is not a count`, "Give whole numbers, 0 or more");
    }
  }
  const [faults, detected] = [BigInt(counts.faults), BigInt(counts.detected)];
  const split = splitOf(faults, detected);
  const size = among === "all" ? faults : faults - detected;
  if (sampled > size || untestable + aborted > sampled || untestable > faults - detected) {
    throw new InputError(
      `a sample of ${sampled} from ${size} faults cannot hold ${untestable} untestable and ${aborted} aborted ones`,
      "Check the counts",
    );
  }
  const tally = { sampled, untestable, aborted };
  const risk = riskOf(options.confidence);
  if (!weights) return estimateOf(split, among, shareByCount(tally, Number(size), risk), tally);

  const byWeight = splitOfWeights(weights.faults, weights.detected);
  const population = among === "all" ? weights.faults : weights.faults - weights.detected;
  const heaviest = weights.heaviest ?? population;
  const sample = {
    untestable: weights.untestable,
    aborted: weights.aborted ?? aborted * heaviest,
    population,
    heaviest,
  };
  if (!(sample.untestable >= 0 && sample.aborted >= 0 && sample.untestable <= untestable * heaviest)) {
    throw new InputError(
      `${untestable} untestable faults cannot weigh ${weights.untestable}`,
      "Check the weights",
    );
  }
  return estimateOf(byWeight, among, shareByWeight(sampled, Number(size), sample, risk), tally);
}
