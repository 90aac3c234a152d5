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
  /** False if the budget ran out. The counts and sets are then lower bounds: some pairs are left out. */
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
  return gradeObserved(circuit, testRules(circuit, options).observed, patterns, options);
}

/** The same for pairs that come in batches, best of a multiple of 1,024. None is used once the next is asked for. */
export async function gradePathFaultsInBatches(
  circuit: Circuit,
  batches: AsyncIterable<readonly Pair[]>,
  options: PathGradeOptions = {},
): Promise<PathGrade> {
  const grader = new PathGrader(circuit, testRules(circuit, options).observed, Infinity, options);
  for await (const batch of batches) grader.add(batch);
  return grader.finish();
}

/** The same for a circuit without names, where `observed` marks the endpoints that count. */
export function gradeObserved(
  circuit: Logic,
  observed: Uint8Array,
  patterns: Pairs,
  options: PathGradeOptions,
): PathGrade {
  const grader = new PathGrader(
    circuit,
    observed,
    checkedCount("the number of pairs", patterns.length, 0),
    options,
  );
  grader.add(patterns);
  return grader.finish();
}

class PathGrader {
  private readonly lanes: PathLanes;
  /** Robust first. */
  private readonly tracers = new Map<Sensitization, Tracer>();

  constructor(
    private readonly circuit: Logic,
    observed: Uint8Array,
    pairCount: number,
    private readonly options: PathGradeOptions,
  ) {
    const budgets = budgetsOf(options);
    this.lanes = new PathLanes(circuit, Math.min(pairCount, budgets.pairsPerBatch));
    for (const sensitization of new Set(["robust", weakestOf(options.sensitization)] as const)) {
      this.tracers.set(sensitization, new Tracer(circuit, observed, this.lanes, budgets));
    }
  }

  add(patterns: Pairs): void {
    const { lanes, tracers } = this;
    const { maskOf } = this.options;
    for (let first = 0; first < patterns.length; first += lanes.capacity) {
      const masks =
        maskOf && !("blocks" in patterns) && patterns.slice(first, first + lanes.capacity).map(maskOf);
      for (const [sensitization, tracer] of tracers) {
        if (masks) tracer.mask(masks);
        if (tracer.isExact) tracer.addLoaded(lanes.load(patterns, first, sensitization));
      }
    }
  }

  finish(): PathGrade {
    const tracers = [...this.tracers.values()];
    const exact = tracers.every(({ isExact }) => isExact);
    const [robust, weakest = robust] = tracers.map((tracer) => tracer.finish());
    const detected = exact ? weakest : weakest.union(robust);
    return {
      faults: 2n * countPaths(this.circuit),
      detected: detected.count(),
      robust: robust.count(),
      sets: { detected, robust },
      exact,
    };
  }
}
