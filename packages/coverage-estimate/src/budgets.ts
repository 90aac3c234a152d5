// The budgets and tuning of the coverage estimate. The proofs of path faults have those of the path delay engine.
import { type Budgets, resolveBudgets } from "@atspeed/circuit";

const TABLE = {
  /** The largest sample, and the limit of one that goes on until it has a precision. */
  mostDraws: 5_000_000,
  /** Rounds grow, so that few looks are taken at the interval and a stop loses only a part of the work. */
  firstRound: 256,
  roundGrowth: 3,
  longestRound: 262_144,

  // Path delay faults.
  faultsPerTask: 256,
  /** The sample that decides whether to pre-screen. */
  trialSample: 128,
  /** With fewer than one fault in this many detected, the sample is drawn among all. */
  negligibleOneIn: 1_000_000,
  piecesPerTask: 256,
  /** Pairs that lie far apart can make the pre-screen's diagram explode. Past this size, only single pieces count. */
  prescreenNodes: 2 ** 23,
  /** The patent takes every path that ties for longest, but under unit delays they can number 10^20. */
  mostTies: 16,
};

export type EstimateBudgets = Budgets<typeof TABLE>;

export interface BudgetOptions {
  /** Overrides single budgets. */
  readonly estimateBudgets?: Partial<EstimateBudgets>;
}

export function budgetsOf(options: BudgetOptions): EstimateBudgets {
  return resolveBudgets(TABLE, "estimateBudgets", options.estimateBudgets);
}
