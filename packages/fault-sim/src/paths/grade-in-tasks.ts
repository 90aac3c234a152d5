import { type Circuit, type Logic, logicOf, type Pair, testRules } from "@atspeed/circuit";
import { NodeLimitError, Zdd } from "@atspeed/dd";
import { type PackedPairs, PairPacker } from "@atspeed/logic-sim";
import { countPaths, PathSet } from "@atspeed/pathsets";
import { type Job, runInOrder, type RunOptions } from "@atspeed/tasks";
import { budgetsOf } from "./budgets.js";
import { gradeObserved, gradePathFaultsInBatches, type PathGrade, type PathGradeOptions } from "./grade.js";

interface Setting extends Pick<PathGradeOptions, "sensitization" | "gradeBudgets" | "maxNodes"> {
  readonly logic: Logic;
  readonly observed: Uint8Array;
}

interface Found {
  readonly detected: Int32Array;
  readonly robust: Int32Array;
  readonly exact: boolean;
}

/** Grades a slice of the pairs. */
export const pathGradeJob: Job<Setting, PackedPairs, Found> = {
  name: "fault-sim/paths",
  revision: 2,
  prepare: (setting, signal) => async (pairs) => {
    const { logic, observed } = setting;
    const { sets, exact } = await gradeObserved(logic, observed, [pairs], { ...setting, signal });
    return { detected: sets.detected.data, robust: sets.robust.data, exact };
  },
};

/**
 * `gradePathFaults` for a cluster or a checkpoint: each task grades a slice of the pairs, and the sets are united
 * here. That costs more in all than one pass. After an abort, the counts are lower bounds.
 */
export async function gradePathFaultsInTasks(
  circuit: Circuit,
  patterns: readonly Pair[],
  options: PathGradeOptions & RunOptions = {},
): Promise<PathGrade> {
  // A function cannot go to another thread.
  if (options.maskOf) return gradePathFaultsInBatches(circuit, [patterns], options);
  const { sensitization, gradeBudgets } = options;
  const { nodes: maxNodes, pairsPerTask, valuesPerTask } = budgetsOf(options);
  const { sourceCount } = circuit;
  const size = Math.min(pairsPerTask, Math.ceil(valuesPerTask / (2 * sourceCount)));

  const setting = {
    logic: logicOf(circuit),
    observed: testRules(circuit, options).observed,
    sensitization,
    gradeBudgets,
    maxNodes,
  };
  // It holds both sets.
  const zdd = new Zdd({ maxNodes: 2 * maxNodes });
  let roots = [Zdd.EMPTY, Zdd.EMPTY];
  let [graded, exact] = [0, true];
  for await (const found of runInOrder(
    pathGradeJob,
    setting,
    new PairPacker(sourceCount).slices(patterns, size),
    options,
  )) {
    try {
      if (zdd.size > maxNodes) roots = zdd.compact(roots);
      roots = [found.detected, found.robust].map((data, at) => zdd.union(roots[at], zdd.import(data)));
    } catch (error) {
      if (error instanceof NodeLimitError) break;
      throw error;
    }
    exact &&= found.exact;
    graded = Math.min(graded + size, patterns.length);
    options.onProgress?.({ phase: "grading", fraction: graded / patterns.length });
  }
  const [detected, robust] = roots.map((root) => PathSet.fromZdd(circuit, zdd, root));
  return {
    faults: 2n * countPaths(circuit),
    detected: detected.count(),
    robust: robust.count(),
    sets: { detected, robust },
    exact: exact && graded === patterns.length,
  };
}
