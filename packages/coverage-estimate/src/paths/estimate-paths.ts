// The sampled estimate for path delay faults. A set of paths numbers its members, so a uniform sample is a list of
// random numbers, however many paths there are. Each sampled fault is then decided by the path prover.
import type { PathOptions } from "@atspeed/atpg-pdf";
import {
  type Circuit,
  type Delays,
  InputError,
  logicOf,
  oneOf,
  type PathFault,
  testRules,
} from "@atspeed/circuit";
import { PathLengths, PathSet } from "@atspeed/pathsets";
import { inSlices, runInOrder, type RunOptions } from "@atspeed/tasks";
import { budgetsOf } from "../budgets.js";
import { type Estimate, ratio } from "../estimate.js";
import {
  type Decision,
  estimateCoverage,
  type Population,
  type SamplingOptions,
  splitOfPopulation,
} from "../sampling.js";
import { estimateByLongest } from "./longest.js";
import { passPrescreen } from "./prescreen.js";
import { decideJob } from "./prover-jobs.js";
import { Scale } from "./scale.js";

export interface PathEstimateOptions extends PathOptions, SamplingOptions, RunOptions {
  /** The faults to cover: a block's, or a list. Default: all. */
  readonly faults?: PathSet;
  /**
   * Faults to these endpoints may lack a test only because a value is unknown. They pass the pre-screen, and `among`
   * says which of the untestable ones are so blocked. Those count against the coverage, as testable ones do.
   */
  readonly blocked?: {
    readonly endpoints: readonly number[];
    among(untestable: PathSet): Promise<PathSet>;
  };
  /** For coverage by weight: a fault weighs its length under these. None may be negative. */
  readonly weights?: Delays;
  /**
   * Rule out faults by their partial paths: all faults `before` sampling, or the sampled ones `after`. The
   * default, `auto`, is `before` if a small trial sample finds no testable fault and tells nothing.
   */
  readonly prescreen?: "auto" | "before" | "after" | "never";
  /** With how many of the partial paths after it each one is paired. Default 4. */
  readonly prescreenPairs?: number;
  /**
   * Take the longest paths through each node under these delays, not a random sample. That is biased, so
   * the interval then holds only what is certain.
   */
  readonly longestUnder?: Delays;
}

export interface PathEstimate extends Estimate {
  readonly faults: bigint;
  readonly detected: bigint;
  /** Faults that the pre-screen proved untestable. */
  readonly screened: bigint;
}

/** The test coverage of path delay faults, given those that the patterns detect under the same options. */
export async function estimatePathCoverage(
  circuit: Circuit,
  allDetected: PathSet,
  options: PathEstimateOptions = {},
): Promise<PathEstimate> {
  const prescreen = oneOf("prescreen", options.prescreen, ["auto", "before", "after", "never"]);
  const { sample, rate, seed = 1, longestUnder: longest } = options;
  if (prescreen !== "auto" || longest || sample === 0 || rate === 0)
    return estimateOnce(circuit, allDetected, options);
  // The trial has a seed of its own and is thrown away, so its outcome cannot skew the interval.
  const trial = {
    sample: budgetsOf(options).trialSample,
    rate: undefined,
    precision: undefined,
    weights: undefined,
    seed: ~seed,
  };
  const { inconclusive } = await estimateOnce(circuit, allDetected, { ...options, ...trial });
  return estimateOnce(circuit, allDetected, { ...options, prescreen: inconclusive ? "before" : "never" });
}

async function estimateOnce(
  circuit: Circuit,
  allDetected: PathSet,
  options: PathEstimateOptions,
): Promise<PathEstimate> {
  const {
    sensitization,
    effort,
    pathBudgets,
    prescreen,
    prescreenPairs: pairs = 4,
    weights,
    blocked,
    longestUnder: longest,
  } = options;

  const budgets = budgetsOf(options);
  const rules = testRules(circuit, options);
  const setting = { circuit: logicOf(circuit), rules, sensitization, effort, pathBudgets, pairs };
  const defined = options.faults ?? PathSet.all(circuit);
  const detected = options.faults?.intersection(allDetected) ?? allDetected;
  // Faults at masked outputs are untestable without a proof, and would only dilute the sample.
  const masked = rules.observed.includes(0);
  const observed = masked ? defined.intersection(PathSet.all(circuit, rules.observed)) : defined;
  const passed =
    prescreen === "before" && observed.intersection(await passPrescreen(setting, budgets, options));
  const doubtful = passed && blocked ? [observed.filter({ endpoints: blocked.endpoints })] : [];
  const kept = passed ? passed.union(doubtful) : observed;
  // Where hardly a draw would meet a detected fault, taking them out is not worth its time, which can be long.
  const isNegligible = !weights && detected.count() * BigInt(budgets.negligibleOneIn) < kept.count();
  const { among = longest || isNegligible ? "all" : "undetected" } = options;
  const undetected = among === "undetected" || weights ? kept.difference(detected) : undefined;
  if (undetected && undetected.count() + detected.count() !== kept.count()) {
    throw new InputError("some detected faults are untestable", "Grade and estimate under the same options");
  }
  let screened = observed.count() - kept.count();

  const decide = async (faults: readonly PathFault[]): Promise<Decision[]> => {
    const decisions: Decision[] = [];
    const shared = { ...setting, screens: prescreen === "after" };
    let caught = 0;
    for await (const found of runInOrder(
      decideJob,
      shared,
      inSlices(faults, budgets.faultsPerTask),
      options,
    )) {
      for (const decision of found) decisions.push(decision === "screened" ? "untestable" : decision);
      caught += found.filter((decision) => decision === "screened").length;
    }
    if (decisions.length === faults.length) screened += BigInt(caught);
    if (!blocked) return decisions;

    const untestable = PathSet.of(
      circuit,
      faults.filter((_, at) => decisions[at] === "untestable"),
    );
    const unproved = await blocked.among(untestable);
    return decisions.map((decision, at) => (unproved.has(faults[at]) ? "testable" : decision));
  };
  const frame = among === "undetected" ? undetected! : kept;
  const scale = new Scale(weights);

  const population: Population = {
    faults: kept.count(),
    detected: detected.count(),
    decide: (ranks) => decide(ranks.map((rank) => frame.unrank(rank))),
    weights: weights && {
      faults: scale.total(detected) + scale.total(undetected!),
      detected: scale.total(detected),
      heaviest: new PathLengths(circuit, weights).longest,
      of: (rank) => scale.of(circuit, frame.unrank(rank)),
    },
  };

  const estimate = longest
    ? await estimateByLongest(
        { frame, detected, among, split: splitOfPopulation(population), scale, decide },
        longest,
        budgets.mostTies,
      )
    : await estimateCoverage(population, { ...options, among });

  // The estimate speaks of the faults that were kept; these two figures are to speak of all.
  const keptShare = weights
    ? scale.total(kept) / scale.total(defined) || 0
    : ratio(kept.count(), defined.count());
  const isEmpty = defined.count() === 0n;
  return {
    ...estimate,
    faultCoverage: isEmpty ? 1 : estimate.faultCoverage * keptShare,
    untestableShare: isEmpty ? 0 : 1 - keptShare + estimate.untestableShare * keptShare,
    ...{ faults: defined.count(), detected: detected.count(), screened },
  };
}
