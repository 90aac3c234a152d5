// Exact grading of path delay faults. Simulation marks, for each gate pin, the pairs under which a transition passes
// it. A pair tests a path if it is marked at every pin, so a walk back from the endpoints finds the paths of all the
// pairs together, and keeps them as a decision diagram.
import {
  checkedCount,
  type Circuit,
  type Logic,
  type MaskOf,
  type Pair,
  type Sensitization,
  type TestMode,
  testRules,
  weakestOf,
} from "@atspeed/circuit";
import { type Pairs, PathLanes } from "@atspeed/logic-sim";
import { countPaths, type PathSet } from "@atspeed/pathsets";
import { pacer, type RunOptions } from "@atspeed/tasks";
import { type BudgetOptions, budgetsOf } from "./budgets.js";
import { Tracer } from "./tracer.js";

export interface PathGradeOptions extends Pick<TestMode, "maskOutputs" | "unobserved">, BudgetOptions {
  /** With `robust`, only robust tests count as detections. Default `best`, which counts as `non-robust` does. */
  readonly sensitization?: Sensitization | "best";
  readonly maskOf?: MaskOf;
}

export interface PathGrade {
  readonly faults: bigint;
  readonly detected: bigint;
  /** Those of them that are detected robustly. */
  readonly robust: bigint;
  /** The faults behind the counts. */
  readonly sets: { readonly detected: PathSet; readonly robust: PathSet };
  /** False if the budget ran out or the signal aborted. The counts and sets are then lower bounds: some pairs are left out. */
  readonly exact: boolean;
}

/**
 * The path delay faults that the pairs detect, exactly and without listing them. Pairs count as they are:
 * `enforceTestMode` of `@atspeed/pattern-io` checks that a tester can apply them.
 */
export function gradePathFaults(
  circuit: Circuit,
  patterns: readonly Pair[],
  options: PathGradeOptions = {},
): PathGrade {
  const { observed } = testRules(circuit, options);
  const grader = new PathGrader(
    circuit,
    observed,
    checkedCount("the number of pairs", patterns.length, 0),
    options,
  );
  for (const steps = grader.add(patterns, () => false); !steps.next().done;);
  return grader.finish();
}

type StoppableOptions = PathGradeOptions & Pick<RunOptions, "signal">;

/**
 * The same for pairs that come in batches, best of a multiple of 1,024. None is used once the next is asked for. After
 * an abort, the counts are lower bounds.
 */
export function gradePathFaultsInBatches(
  circuit: Circuit,
  batches: AsyncIterable<readonly Pair[]> | readonly (readonly Pair[])[],
  options: StoppableOptions = {},
): Promise<PathGrade> {
  return gradeObserved(circuit, testRules(circuit, options).observed, batches, options);
}

/** The same for a circuit without names, where `observed` marks the endpoints that count. */
export async function gradeObserved(
  circuit: Logic,
  observed: Uint8Array,
  batches: AsyncIterable<Pairs> | readonly Pairs[],
  options: StoppableOptions,
): Promise<PathGrade> {
  const most =
    Symbol.asyncIterator in batches ? Infinity : Math.max(0, ...batches.map(({ length }) => length));
  const grader = new PathGrader(circuit, observed, most, options);
  const isStopped = (): boolean => !!options.signal?.aborted;
  const pace = pacer();

  for await (const batch of batches) {
    for (const steps = grader.add(batch, isStopped); !steps.next().done;)
      if (pace.isDue()) await pace.pause();
    if (isStopped()) break;
  }
  // A source of batches may end early when it is stopped.
  const grade = grader.finish();
  return isStopped() ? { ...grade, exact: false } : grade;
}

class PathGrader {
  private readonly lanes: PathLanes;
  /** Robust last, so that wherever grading stops, the first holds all that the last does. */
  private readonly tracers = new Map<Sensitization, Tracer>();

  constructor(
    private readonly circuit: Logic,
    observed: Uint8Array,
    pairCount: number,
    private readonly options: PathGradeOptions,
  ) {
    const budgets = budgetsOf(options);
    this.lanes = new PathLanes(circuit, Math.min(pairCount, budgets.pairsPerBatch));
    for (const sensitization of new Set([weakestOf(options.sensitization), "robust"] as const)) {
      this.tracers.set(sensitization, new Tracer(circuit, observed, this.lanes, budgets));
    }
  }

  /** Yields between steps of a few milliseconds. */
  *add(patterns: Pairs, isStopped: () => boolean): Generator<void, void> {
    const { lanes, tracers } = this;
    const { maskOf } = this.options;
    for (let first = 0; first < patterns.length; first += lanes.capacity) {
      const masks =
        maskOf && !("blocks" in patterns) && patterns.slice(first, first + lanes.capacity).map(maskOf);
      for (const [sensitization, tracer] of tracers) {
        if (isStopped()) return;
        if (masks) tracer.mask(masks);
        if (!tracer.isSpent) yield* tracer.addLoaded(lanes.load(patterns, first, sensitization), isStopped);
      }
      yield;
    }
  }

  finish(): PathGrade {
    const tracers = [...this.tracers.values()];
    const exact = !tracers.some(({ isSpent }) => isSpent);
    const [weakest, robust = weakest] = tracers.map((tracer) => tracer.finish());
    const detected = tracers[0].isSpent && weakest !== robust ? weakest.union(robust) : weakest;
    return {
      faults: 2n * countPaths(this.circuit),
      detected: detected.count(),
      robust: robust.count(),
      sets: { detected, robust },
      exact,
    };
  }
}
