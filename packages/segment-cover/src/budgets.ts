// The budgets and tuning of path selection. The searches for testable paths have those of the path delay engine.
import { type Budgets, resolveBudgets } from "@atspeed/circuit";

const TABLE = {
  /** How often every segment is given a testable path, to have candidates to choose from. */
  passes: { low: 1, normal: 2, high: 5 },
  /** A task steers by what was wanted when it was made, so many small tasks steer better than a few large. */
  tasksPerDirection: 256,
  mostTargetsPerTask: 256,
  /** Fixed, so that the result does not depend on the executor. */
  tasksAhead: 4,
  /** With more goals than this, most candidates come from simulation, beginning with so many random pairs. */
  mostSteeredGoals: 100_000,
  randomPairs: 2048,
  /** The largest part of a covering table that goes to the integer solver, and the nodes that it may search. */
  entries: { low: 2_000, normal: 20_000, high: 100_000 },
  nodes: { low: 1, normal: 20, high: 500 },
  /** The most faults that the methods `table` and `flags` will list. */
  mostRows: 1_000_000,
};

export type CoverBudgets = Budgets<typeof TABLE>;

export interface BudgetOptions {
  /** Overrides single budgets. */
  readonly coverBudgets?: Partial<CoverBudgets>;
}

export function budgetsOf(
  options: BudgetOptions & { readonly effort?: "low" | "normal" | "high" },
): CoverBudgets {
  return resolveBudgets(TABLE, "coverBudgets", options.coverBudgets, options.effort);
}
