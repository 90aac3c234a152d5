// Tests for path faults by supply current are chosen and not derived, since detection depends on the delays: pairs
// are simulated in growing batches, and one is kept if it detects a path that no earlier pair does.
import { checkGivenPairs } from "@atspeed/atpg-core";
import {
  type Circuit,
  InputError,
  type Pair,
  seededRandom,
  type TestMode,
  testRules,
} from "@atspeed/circuit";
import { budgetsOf } from "../budgets.js";
import { everyPair, randomPairs } from "./candidates.js";
import { gradeIddtPaths, type IddtPathGrade, type IddtPathOptions } from "./path-grade.js";

export interface IddtPathGenerationOptions extends IddtPathOptions, TestMode {
  /** The fault coverage at which to stop, from 0 to 1. Default 1. */
  readonly target?: number;
  /** The pairs to choose from, which must obey the test mode. Default: all if they are few, else random. */
  readonly candidates?: readonly Pair[];
  /** The most pairs to try. Default: all the candidates, or 4096 random ones. */
  readonly maxPairs?: number;
  /** Default 1. */
  readonly seed?: number;
}

export interface IddtPathTests {
  readonly patterns: readonly Pair[];
  /** From simulating `patterns`. */
  readonly grade: IddtPathGrade;
  readonly pairsTried: number;
  readonly targetMet: boolean;
  /** The faults left once every possible pair has been tried, under these delays. Otherwise 0. */
  readonly untestable: bigint;
}

const DEFAULT_PAIRS = 4096;
const PRECISION = 10 ** 12;

/** Tries pairs in turn and keeps those that detect a new path fault, until the target is met or none are left. */
export async function generateIddtPathTests(
  circuit: Circuit,
  options: IddtPathGenerationOptions = {},
): Promise<IddtPathTests> {
  const { target = 1, seed = 1, signal } = options;
  if (!(target >= 0 && target <= 1)) {
    throw new InputError(`a coverage of ${target} cannot be a target`, "Give a fraction from 0 to 1");
  }
  const { firstBatch, batchGrowth } = budgetsOf(options);
  const [rules, random] = [testRules(circuit, options), seededRandom(seed)];
  checkGivenPairs(circuit, rules, options.candidates ?? []);
  const { maxPairs = options.candidates?.length ?? DEFAULT_PAIRS } = options;
  const every = options.candidates ? undefined : everyPair(circuit, rules, maxPairs, random);
  const candidates = options.candidates ?? every;
  const limit = Math.min(maxPairs, candidates?.length ?? Infinity);
  // What is reported must describe the pairs that are kept, so their own grading runs to its end.
  const gradeWhole = (pairs: readonly Pair[]): Promise<IddtPathGrade> =>
    gradeIddtPaths(circuit, pairs, { ...options, signal: undefined });
  let patterns: readonly Pair[] = [];
  let grade = await gradeWhole(patterns);
  const wanted =
    (grade.faults * BigInt(Math.round(target * PRECISION)) + BigInt(PRECISION - 1)) / BigInt(PRECISION);

  let pairsTried = 0;
  let isComplete = true;
  while (grade.detected < wanted && pairsTried < limit && !signal?.aborted) {
    const size = Math.min(limit - pairsTried, Math.max(firstBatch, batchGrowth * pairsTried));
    const batch =
      candidates?.slice(pairsTried, pairsTried + size) ?? randomPairs(circuit, rules, size, random);
    const tried = [...patterns, ...batch];
    const trial = await gradeIddtPaths(circuit, tried, options);
    if (signal?.aborted && pairsTried > 0) break;
    pairsTried += trial.pairsGraded - patterns.length;
    const { kept, credit } = useful(tried, trial.newFaults, wanted);
    patterns = kept;
    // Pairs that add nothing change no exact figure. A cut at the target does, and so may a lower bound.
    const isUnchanged = trial.exact && credit === trial.detected;
    isComplete &&= isUnchanged;
    const newFaults = trial.newFaults.filter((count) => count > 0n);
    grade = isUnchanged ? { ...trial, newFaults, pairsGraded: kept.length } : await gradeWhole(kept);
  }
  const untestable = isComplete && pairsTried === every?.length ? grade.faults - grade.detected : 0n;
  return { patterns, grade, pairsTried, targetMet: grade.detected >= wanted, untestable };
}

function useful(
  pairs: readonly Pair[],
  newFaults: readonly bigint[],
  wanted: bigint,
): { kept: Pair[]; credit: bigint } {
  const kept: Pair[] = [];
  let credit = 0n;
  for (let at = 0; at < newFaults.length && credit < wanted; at++) {
    if (newFaults[at] > 0n) kept.push(pairs[at]);
    credit += newFaults[at];
  }
  return { kept, credit };
}
