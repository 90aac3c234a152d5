// Tests for path faults by supply current are chosen and not derived, since detection depends on the delays: pairs
// are simulated in growing batches, and one is kept if it detects a path that no earlier pair does. Where the faults
// are listed, the solver then proposes pairs for those that are left.
import { checkGivenPairs } from "@atspeed/atpg-core";
import { type Circuit, InputError, type Pair, seededRandom } from "@atspeed/circuit";
import { budgetsOf } from "../budgets.js";
import { randomPairs } from "./candidates.js";
import {
  allPairsWithin,
  decideIddtPaths,
  DEFAULT_PAIRS,
  type IddtPathSearchOptions,
  waysOf,
} from "./path-decide.js";
import { gradeIddtPaths, type IddtPathGrade } from "./path-grade.js";
import type { IddtPath } from "./path-list.js";

export interface IddtPathGenerationOptions extends IddtPathSearchOptions {
  /** The fault coverage at which to stop, from 0 to 1. Default 1. */
  readonly target?: number;
  /** The pairs to choose from, which must obey the test mode. Default: all if they are few, else random. */
  readonly candidates?: readonly Pair[];
}

export interface IddtPathTests {
  readonly patterns: readonly Pair[];
  /** From simulating `patterns`. */
  readonly grade: IddtPathGrade;
  readonly pairsTried: number;
  readonly targetMet: boolean;
  /** The faults left once every possible pair has been tried, under these delays, or else those of `verdicts`. */
  readonly untestable: bigint;
  /** Those of the option `paths` that the solver took on and found no test for. */
  readonly verdicts?: ReadonlyMap<IddtPath, "untestable" | "aborted">;
}

const PRECISION = 10 ** 12;

/** The pairs that have been kept so far. */
class Selection {
  patterns: readonly Pair[] = [];
  pairsTried = 0;
  /** No fault that a pair was seen to detect has been let go. */
  isComplete = true;
  readonly #wanted: bigint;

  constructor(
    private readonly circuit: Circuit,
    private readonly options: IddtPathGenerationOptions,
    public grade: IddtPathGrade,
  ) {
    const share = BigInt(Math.round((options.target ?? 1) * PRECISION));
    this.#wanted = (grade.faults * share + BigInt(PRECISION - 1)) / BigInt(PRECISION);
  }

  get targetMet(): boolean {
    return this.grade.detected >= this.#wanted;
  }

  /** Keeps those of the pairs that add a fault, up to the target. */
  async offer(batch: readonly Pair[], signal?: AbortSignal): Promise<void> {
    const { circuit, options } = this;
    const tried = [...this.patterns, ...batch];
    const trial = await gradeIddtPaths(circuit, tried, { ...options, signal });
    if (signal?.aborted && this.pairsTried > 0) return;
    this.pairsTried += trial.pairsGraded - this.patterns.length;

    const kept: Pair[] = [];
    const placeInKept = new Map<number, number>();
    let credit = 0n;
    for (let at = 0; at < trial.newFaults.length && credit < this.#wanted; at++) {
      if (trial.newFaults[at] > 0n) placeInKept.set(at, kept.push(tried[at]) - 1);
      credit += trial.newFaults[at];
    }
    this.patterns = kept;

    // Pairs that add nothing change no exact figure. A cut at the target does, and so may a lower bound.
    if (trial.exact && credit === trial.detected) {
      this.grade = {
        ...trial,
        newFaults: trial.newFaults.filter((count) => count > 0n),
        pairsGraded: kept.length,
        firstPair: (path) => placeInKept.get(trial.firstPair(path)) ?? -1,
      };
      return;
    }

    // What is reported must describe the pairs that are kept, so their own grading runs to its end.
    this.isComplete = false;
    this.grade = await gradeIddtPaths(circuit, kept, { ...options, signal: undefined });
  }
}

/** Tries pairs in turn and keeps those that detect a new path fault, until the target is met or none are left. */
export async function generateIddtPathTests(
  circuit: Circuit,
  options: IddtPathGenerationOptions = {},
): Promise<IddtPathTests> {
  const { target = 1, seed = 1, signal, paths } = options;
  if (!(target >= 0 && target <= 1)) {
    throw new InputError(`a coverage of ${target} cannot be a target`, "Give a fraction from 0 to 1");
  }
  const { firstBatch, batchGrowth } = budgetsOf(options);
  const [ways, random] = [waysOf(circuit, options), seededRandom(seed)];
  if (!options.inputLaunch) checkGivenPairs(circuit, ways[0], options.candidates ?? []);

  const every = options.candidates ? undefined : allPairsWithin(circuit, options);
  const candidates = options.candidates ?? every;
  const limit = Math.min(
    options.maxPairs ?? candidates?.length ?? DEFAULT_PAIRS,
    candidates?.length ?? Infinity,
  );
  const chosen = new Selection(
    circuit,
    options,
    await gradeIddtPaths(circuit, [], { ...options, signal: undefined }),
  );

  for (let drawn = 0; !chosen.targetMet && drawn < limit && !signal?.aborted;) {
    const size = Math.min(limit - drawn, Math.max(firstBatch, batchGrowth * drawn));
    const batch =
      candidates?.slice(drawn, drawn + size) ??
      ways.flatMap((rules, at) => randomPairs(circuit, rules, Math.floor((size + at) / ways.length), random));
    await chosen.offer(batch, signal);
    drawn += size;
  }

  const verdicts = new Map<IddtPath, "untestable" | "aborted">();
  if (paths && !candidates && !chosen.targetMet && !signal?.aborted) {
    const left = paths.filter((path) => !chosen.grade.detects(path));
    const decided = await decideIddtPaths(circuit, left, options);
    await chosen.offer(decided.flatMap(({ test }) => test ?? []));
    decided.forEach(({ status }, at) => {
      if (status === "testable") return;
      if (!chosen.grade.detects(left[at])) verdicts.set(left[at], status);
      else if (status === "untestable") throw new Error("a path is detected, but was proved untestable");
    });
  }

  const { patterns, grade, pairsTried, targetMet, isComplete } = chosen;
  const untestable =
    isComplete && pairsTried === every?.length
      ? grade.faults - grade.detected
      : BigInt([...verdicts.values()].filter((status) => status === "untestable").length);
  return { patterns, grade, pairsTried, targetMet, untestable, verdicts };
}
