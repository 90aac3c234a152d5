// The tuning of the multiplier's XOR network. It changes the number of gates, never the product or the coverage.
import { type Budgets, resolveBudgets } from "@atspeed/circuit";

const TABLE = {
  /** Sharing makes chains of a triangular Q. This bounds what it can add to the depth. */
  sharedLevels: 3,
  /** Counting pairs is cubic in m on a dense Q, so past this many nothing is shared. */
  mostPairs: 50_000,
  /** In the search for labels that allow the shared sums. */
  repairsPerTerm: 40,
  /** One repair in this many is random, which leads out of local minima. */
  randomRepairOneIn: 8,
};

export type MultiplierBudgets = Budgets<typeof TABLE>;

export interface BudgetOptions {
  /** Overrides single budgets. */
  readonly multiplierBudgets?: Partial<MultiplierBudgets>;
}

export function budgetsOf(options: BudgetOptions): MultiplierBudgets {
  return resolveBudgets(TABLE, "multiplierBudgets", options.multiplierBudgets);
}
