import { CONFLICT_BUDGET, type Effort } from "@atspeed/atpg-core";
import { checkedCount, oneOf } from "@atspeed/circuit";

/** How much work the generator spends on what. A tick is about one visit to a gate. */
export interface LineBudgets {
  /** Conflicts of the structural search for a fault on its own, before the SAT solver takes over. */
  readonly searchConflicts: number;
  /** Conflicts of the SAT solver, before the fault is aborted. */
  readonly solverConflicts: number;
  /** Conflicts of one try at adding a fault to a cube. */
  readonly mergeConflicts: number;
  /** The cubes of a block that are tried for one fault. */
  readonly mergeTries: number;
  /** Ticks for adding faults, per cube and per pin of the circuit. */
  readonly mergeTicksPerPin: number;
  /** The same per cube alone, which lets a small circuit try every fault. */
  readonly mergeTicks: number;
  /** The tests that are built at once, as a percentage of those made. More is faster, and gives a larger set. */
  readonly percentInHand: number;
  /** The most times that the finished set is packed again. */
  readonly repacks: number;
  /** Packing starts again only while the work so far is below this many ticks. */
  readonly repackTicks: number;
}

const BUDGETS: Readonly<Record<Effort, LineBudgets>> = {
  low: {
    searchConflicts: 1000,
    solverConflicts: CONFLICT_BUDGET.low,
    mergeConflicts: 5,
    mergeTries: 2,
    mergeTicksPerPin: 1,
    mergeTicks: 10_000,
    percentInHand: 25,
    repacks: 0,
    repackTicks: 0,
  },
  normal: {
    searchConflicts: 3000,
    solverConflicts: CONFLICT_BUDGET.normal,
    mergeConflicts: 10,
    mergeTries: 4,
    mergeTicksPerPin: 2,
    mergeTicks: 50_000,
    percentInHand: 3,
    repacks: 1,
    repackTicks: 1e12,
  },
  high: {
    searchConflicts: 3000,
    solverConflicts: CONFLICT_BUDGET.high,
    mergeConflicts: 30,
    mergeTries: 8,
    mergeTicksPerPin: 8,
    mergeTicks: 200_000,
    percentInHand: 1,
    repacks: 8,
    repackTicks: 1e12,
  },
};

/** Where the tests are thrown away, only their speed counts. */
export const CLASSIFYING: Partial<LineBudgets> = {
  mergeConflicts: 3,
  mergeTries: 1,
  mergeTicksPerPin: 1,
  mergeTicks: 5000,
  percentInHand: 400,
};

/** The budgets of an effort with the caller's changes, or an `InputError`. */
export function budgetsOf(effort: Effort, changes: Partial<LineBudgets> = {}): LineBudgets {
  const budgets = { ...BUDGETS[effort] };
  const names = Object.keys(budgets) as (keyof LineBudgets)[];
  for (const [given, value] of Object.entries(changes)) {
    const name = oneOf("the name of a budget", given as keyof LineBudgets, names);
    if (value !== undefined) budgets[name] = checkedCount(name, value, 0);
  }
  return budgets;
}
