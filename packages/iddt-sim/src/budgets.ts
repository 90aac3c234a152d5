// The budgets and tuning of supply current tests. No entry changes a verdict: a spent budget leaves faults aborted.
import { CONFLICT_BUDGET } from "@atspeed/atpg-core";
import { type Budgets, resolveBudgets } from "@atspeed/circuit";

const TABLE = {
  // Deciding gate faults and opens.
  /** The conflicts that one query may take before its fault is aborted. */
  conflicts: CONFLICT_BUDGET,
  /** These settle the easy faults, and rank the others. */
  randomPairs: 512,
  faultsPerTask: 256,
  /** The solver starts afresh past this size. */
  variablesKept: 20_000,

  // Their tests.
  /** A round targets this share of the faults. Packing the easy ones too would leave no room for lucky fill. */
  sharePerRound: { low: 0.05, normal: 0.1, high: 0.2 },
  smallestRound: 400,
  largestRound: 20_000,
  /** A condition that takes more than this to meet gives way to the next weaker one. */
  conditionConflicts: 200,
  /** The easy faults come last, so a run that is cut short gets most of them from a few random pairs. */
  pairsOnAbort: 64,

  // Grading them.
  pairsPerTask: 512,
  /** A task simulates the faults that were left when it was made, so those made far ahead do needless work. */
  tasksAhead: 4,

  // Path faults.
  /** Once counting is out of memory, a net keeps this many classes of paths. */
  classesWhenFull: 128,
  /** Over a whole sweep, classes may take this many times the memory budget. It bounds the time. */
  turnover: 32,
  bytesBetweenYields: 2 ** 24,
  /** Pairs are tried in batches, each this many times all before it. */
  firstBatch: 256,
  batchGrowth: 3,
  pathsPerTask: 32,
  /** How often a pair of the solver is filled and simulated before its path is aborted. */
  fillsPerCube: 8,
};

export type IddtBudgets = Budgets<typeof TABLE>;

export interface BudgetOptions {
  /** Overrides single budgets. */
  readonly iddtBudgets?: Partial<IddtBudgets>;
}

export function budgetsOf(
  options: BudgetOptions & { readonly effort?: "low" | "normal" | "high" },
): IddtBudgets {
  return resolveBudgets(TABLE, "iddtBudgets", options.iddtBudgets, options.effort);
}
