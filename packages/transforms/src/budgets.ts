// The budgets of the checks that need the solver. The option `conflicts` overrides the one that a call uses.
import { type Budgets, resolveBudgets } from "@atspeed/circuit";

const TABLE = {
  /** Per query, on whether an endpoint is unate in a source. One that spends it leaves the class open. */
  unatenessConflicts: 2000,
  /** Words of 32 random vectors, which show most binate pairs without a query. */
  randomWords: 16,
  /** Once a circuit is known to be in no class, further witnesses are sought until the queries have taken in this many gates. */
  gatesForWitnesses: 10_000_000,
  /** After an abort, the open questions are counted for this many steps. */
  statesAfterAbort: 1_000_000,
  /** The universal test set takes the truth table of each endpoint, and holds this many values of sources. */
  universalInputs: 20,
  universalValues: 2 ** 26,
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
