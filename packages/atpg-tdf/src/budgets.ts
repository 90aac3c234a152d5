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
  /** Per cube, the ticks that merging faults into it may take without a repair that succeeds. */
  readonly mergeCredit: number;
  /** Per cube and per pin of the circuit, the most ticks for merging. */
  readonly mostMergeTicks: number;
  /** The further ticks that a fault earns by joining through a repair. */
  readonly ticksPerRepair: number;
  /** The cubes of a block that are tried for one fault; the conflicts of each try, and its repairs of the cube. */
  readonly mergeTries: number;
  readonly mergeConflicts: number;
  readonly mergeRepairs: number;
  /** Per cube and per pin: ticks for adding faults once it is frozen, and for improving its fill. */
  readonly extendTicks: number;
  readonly fillTicks: number;
  /** The tests that are built at once, as a percentage of the set. More is faster, and gives a larger set. */
  readonly percentInHand: number;
  /** The same while the set is packed again. */
  readonly percentRepacked: number;
  /** The most times that the finished set is packed again. */
  readonly repacks: number;
  /** Packing after the first time goes on while it saves much, or all the work so far is below this many ticks. */
  readonly repackTicks: number;
}

const BUDGETS: Readonly<Record<Effort, LineBudgets>> = {
  low: {
    searchConflicts: 300,
    solverConflicts: CONFLICT_BUDGET.low,
    mergeCredit: 0,
    mostMergeTicks: 0,
    ticksPerRepair: 0,
    extendTicks: 1,
    fillTicks: 0,
    mergeTries: 2,
    mergeConflicts: 5,
    mergeRepairs: 6,
    percentInHand: 40,
    percentRepacked: 20,
    repacks: 0,
    repackTicks: 0,
  },
  normal: {
    searchConflicts: 500,
    solverConflicts: CONFLICT_BUDGET.normal,
    mergeCredit: 30_000,
    mostMergeTicks: 2,
    ticksPerRepair: 50_000,
    extendTicks: 2,
    fillTicks: 2,
    mergeTries: 2,
    mergeConflicts: 20,
    mergeRepairs: 6,
    percentInHand: 10,
    percentRepacked: 6,
    repacks: 4,
    repackTicks: 2e7,
  },
  high: {
    searchConflicts: 500,
    solverConflicts: CONFLICT_BUDGET.high,
    mergeCredit: 400_000,
    mostMergeTicks: 20,
    ticksPerRepair: 100_000,
    extendTicks: 5,
    fillTicks: 6,
    mergeTries: 8,
    mergeConflicts: 30,
    mergeRepairs: 6,
    percentInHand: 8,
    percentRepacked: 2,
    repacks: 30,
    repackTicks: 1e9,
  },
};

/** Where the tests are thrown away, only their speed counts. */
export const CLASSIFYING: Partial<LineBudgets> = {
  mostMergeTicks: 0,
  extendTicks: 1,
  fillTicks: 0,
  percentInHand: 30,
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
