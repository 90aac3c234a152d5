// Test coverage needs the number of untestable faults, and proving that for every fault can take too long. So a
// random sample is proved, and its share is taken for that of all, as in the patent "Method for Evaluating Delay Test
// Quality". The detected faults are counted exactly, so only that share is uncertain, and an exact interval says by
// how much.
import { InputError, oneOf, type Random, seededRandom } from "@atspeed/circuit";
import { randomBelow, shuffledRanks } from "@atspeed/pathsets";
import type { RunOptions } from "@atspeed/tasks";
import { type BudgetOptions, budgetsOf } from "./budgets.js";
import {
  type Among,
  type Estimate,
  estimateOf,
  riskOf,
  shareByCount,
  shareByWeight,
  type Split,
  splitOf,
  splitOfWeights,
} from "./estimate.js";

export type Decision = "testable" | "untestable" | "aborted";

/** Faults known by their ranks: from 0 up to the number of undetected faults, or of all, as `among` says. */
export interface Population {
  readonly faults: bigint;
  readonly detected: bigint;
  /** A decision for each of these ranks, which ascend. If it is stopped it may return fewer, which are ignored. */
  decide(ranks: readonly bigint[]): readonly Decision[] | Promise<readonly Decision[]>;
  /** For coverage by weight. */
  readonly weights?: {
    /** The sums over all faults and over the detected ones. */
    readonly faults: number;
    readonly detected: number;
    /** No fault weighs more. */
    readonly heaviest: number;
    of(rank: bigint): number;
  };
}

export interface SamplingOptions extends Omit<RunOptions, "executor">, BudgetOptions {
  /** Default `undetected`, which wastes no draw on a fault that is known to be testable. */
  readonly among?: Among;
  /** How many faults to decide. Default 1,000; with `precision` it is a limit, by default 5 million. */
  readonly sample?: number;
  /** The same as a share of the population. */
  readonly rate?: number;
  /** Sample until both ends of the interval are this near the estimate: 0.01 is one point. */
  readonly precision?: number;
  /** Default 0.95. */
  readonly confidence?: number;
  /** Default 1. */
  readonly seed?: number;
}

const DEFAULT_SAMPLE = 1000;
/** Stopping at the first narrow interval favours lucky ones, so each look takes only this much of the risk. */
const STOPPING_MARGIN = 2 / 3;

export function splitOfPopulation({ faults, detected, weights }: Population): Split {
  const counted = splitOf(faults, detected);
  return weights ? splitOfWeights(weights.faults, weights.detected) : counted;
}

/** Draws faults at random, has them decided, and estimates the test coverage. */
export async function estimateCoverage(
  population: Population,
  options: SamplingOptions = {},
): Promise<Estimate> {
  const { faults, detected, weights } = population;
  const among = oneOf("among", options.among, ["undetected", "all"]);
  const { precision, seed = 1, signal, onProgress } = options;
  const { firstRound, roundGrowth, longestRound } = budgetsOf(options);
  const risk = riskOf(options.confidence) * (precision === undefined ? 1 : STOPPING_MARGIN);
  const split = splitOfPopulation(population);
  const size = among === "all" ? faults : faults - detected;
  const limit = split.undetected === 0 ? 0 : sampleLimit(size, options);
  const weight = weights ? weights.faults - (among === "all" ? 0 : weights.detected) : 0;

  const run = async (isProportional: boolean, most: number): Promise<Estimate> => {
    const random = seededRandom(seed);
    const draws =
      weights && isProportional ? inProportion(size, weights, random) : shuffledRanks(size, random);
    const tally = { sampled: 0, untestable: 0, aborted: 0 };
    const sums = { untestable: 0, aborted: 0, population: weight, heaviest: weights?.heaviest ?? 1 };
    for (;;) {
      const share =
        weights && !isProportional
          ? shareByWeight(tally.sampled, Number(size), sums, risk)
          : shareByCount(tally, isProportional ? Infinity : Number(size), risk);
      const estimate = estimateOf(split, among, share, tally);
      const wanted = Math.min(
        most,
        precision === undefined ? most : neededFor(precision, estimate, firstRound),
      );
      if (tally.sampled >= wanted || signal?.aborted) return estimate;
      onProgress?.({ phase: "Deciding sampled faults", fraction: tally.sampled / wanted });
      const round = Math.min(
        wanted - tally.sampled,
        Math.max(firstRound, roundGrowth * tally.sampled),
        longestRound,
      );
      // Neighbouring ranks tend to be neighbouring faults, which a prover decides faster together.
      const ranks = Array.from({ length: round }, () => draws.next().value as bigint).sort((a, b) =>
        a < b ? -1 : 1,
      );
      const decisions = await population.decide(ranks);
      // The start of a sorted round is no random sample.
      if (decisions.length < round) return estimate;
      tally.sampled += round;
      decisions.forEach((decision, at) => {
        oneOf("a decision", decision ?? null, ["testable", "untestable", "aborted"]);
        if (decision === "testable") return;
        tally[decision]++;
        if (weights && !isProportional) sums[decision] += weights.of(ranks[at]);
      });
    }
  };

  // Drawing in proportion to weight makes the testable share of the weight a plain binomial one. It
  // repeats faults, so once it would take as many draws as there are faults, all of them are decided instead.
  const isCensus = BigInt(limit) === size;
  if (!weights || among === "all" || (isCensus && precision === undefined)) return run(false, limit);
  const estimate = await run(true, limit);
  if (!isCensus || estimate.sampled < limit || signal?.aborted) return estimate;
  return run(false, limit);
}

function sampleLimit(size: bigint, options: SamplingOptions): number {
  const { sample, rate, precision } = options;
  const { mostDraws } = budgetsOf(options);
  const refuse = (problem: string, remedy: string): never => {
    throw new InputError(problem, remedy);
  };
  if (sample !== undefined && rate !== undefined)
    refuse("a sample has both a size and a rate", "Give one of them");
  if (sample !== undefined && !(sample >= 0 && Math.floor(sample) === sample)) {
    refuse(`a sample cannot have ${sample} faults`, "Give a whole number, 0 or more");
  }
  if (rate !== undefined && !(rate >= 0 && rate <= 1))
    refuse(`a rate cannot be ${rate}`, "Give a fraction from 0 to 1");
  if (precision !== undefined && !(precision > 0))
    refuse(`a precision cannot be ${precision}`, "Give a fraction above 0");
  const fallback = precision === undefined ? DEFAULT_SAMPLE : mostDraws;
  const limit = Math.min(
    Number(size),
    rate === undefined ? (sample ?? fallback) : rate && Math.round(rate * Number(size)),
  );
  if (limit > mostDraws) refuse(`a sample of ${limit} faults is too large`, `Ask for at most ${mostDraws}`);
  return limit;
}

/** How large the sample should become, if the error goes on falling with its square root. */
function neededFor(
  precision: number,
  { testCoverage, low, high, sampled }: Estimate,
  leastMore: number,
): number {
  const error = Math.max(testCoverage - low, high - testCoverage);
  if (error <= precision) return 0;
  return Math.max(sampled + leastMore, Math.ceil(1.1 * sampled * (error / precision) ** 2));
}

/** By rejection, with replacement. */
function* inProportion(
  size: bigint,
  weights: NonNullable<Population["weights"]>,
  random: Random,
): Generator<bigint, void> {
  for (;;) {
    const rank = randomBelow(size, random);
    if ((random.bits() / 2 ** 32) * weights.heaviest < weights.of(rank)) yield rank;
  }
}
