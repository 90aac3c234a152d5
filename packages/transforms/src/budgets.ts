// The budgets of the checks that need the solver. The option `conflicts` overrides the one that a call uses.
import { type Budgets, resolveBudgets } from "@atspeed/circuit";

const TABLE = {
  /** Per query, on whether an endpoint is unate in a source. One that spends it leaves the class open. */
  unatenessConflicts: 2000,
  /** Words of 32 random vectors, which show most binate pairs without a query. */
  randomWords: 16,
  /** Per endpoint, on whether two circuits differ. */
  equivalenceConflicts: 200_000,
};

export type TransformBudgets = Budgets<typeof TABLE>;

export interface BudgetOptions {
  /** Overrides single budgets. */
  readonly transformBudgets?: Partial<TransformBudgets>;
}

export function budgetsOf(options: BudgetOptions): TransformBudgets {
  return resolveBudgets(TABLE, "transformBudgets", options.transformBudgets);
}
