import { CONFLICT_BUDGET, type Effort } from "@atspeed/atpg-core";
import { checkedCount, oneOf } from "@atspeed/circuit";

/** A budget per pin counts so many pins beyond the circuit's, which lets a small circuit try every fault. */
export const SPARE_PINS = 10_000;

/** How much work the generator spends on what. A tick is about one visit to a gate. */
export interface LineBudgets {
  /** Conflicts of the structural search for a fault on its own, before it is left to the SAT solver. */
  readonly searchConflicts: number;
  /** Conflicts of the SAT solver, before the fault is aborted. */
  readonly solverConflicts: number;
  /** Ticks for adding faults to a cube while it is a draft: per pin of the circuit, and at most. */
  readonly draftTicksPerPin: number;
  readonly mostDraftTicks: number;
  /** Ticks for adding faults once it is frozen. */
  readonly mergeTicksPerPin: number;
  /** The frozen cubes of a block that are tried for one fault, and the conflicts of each try. */
  readonly mergeTries: number;
  readonly mergeConflicts: number;
  /** The tests that are built at once, as a percentage of the set. More is faster, and gives a larger set. */
  readonly percentInHand: number;
  /** The same while the set is packed again. */
  readonly percentRepacked: number;
  /** The most times that the finished set is packed again. */
  readonly repacks: number;
  /** Packing after the first time starts only while all the work so far is below this many ticks. */
  readonly repackTicks: number;
}

const BUDGETS: Readonly<Record<Effort, LineBudgets>> = {
  low: {
    searchConflicts: 300,
    solverConflicts: CONFLICT_BUDGET.low,
    draftTicksPerPin: 0,
    mostDraftTicks: 0,
    mergeTicksPerPin: 1,
    mergeTries: 2,
    mergeConflicts: 5,
    percentInHand: 40,
    percentRepacked: 20,
    repacks: 0,
    repackTicks: 0,
  },
  normal: {
    searchConflicts: 500,
    solverConflicts: CONFLICT_BUDGET.normal,
    draftTicksPerPin: 5,
    mostDraftTicks: 800_000,
    mergeTicksPerPin: 2,
    mergeTries: 4,
    mergeConflicts: 10,
    percentInHand: 15,
    percentRepacked: 6,
    repacks: 4,
    repackTicks: 2e7,
  },
  high: {
    searchConflicts: 500,
    solverConflicts: CONFLICT_BUDGET.high,
    draftTicksPerPin: 15,
    mostDraftTicks: 2_000_000,
    mergeTicksPerPin: 8,
    mergeTries: 8,
    mergeConflicts: 30,
    percentInHand: 8,
    percentRepacked: 2,
    repacks: 30,
    repackTicks: 1e9,
  },
};

/** Where the tests are thrown away, only their speed counts. */
export const CLASSIFYING: Partial<LineBudgets> = {
  mostDraftTicks: 0,
  mergeTicksPerPin: 1,
  mergeTries: 1,
  mergeConflicts: 3,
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
