// The budgets and tuning of path grading. No entry changes an exact count: a spent budget gives a lower bound.
import { type Budgets, resolveBudgets } from "@atspeed/circuit";

const TABLE = {
  /** Of each decision diagram, at about 24 bytes a node. The option `maxNodes` sets it too. */
  nodes: 2 ** 25,
  /** The 32-bit words that the trace of one batch may remember. Past them, it is done in parts. */
  memoWords: 2 ** 27,
  /** With fewer paths than this to a net, tracing them again is cheaper than looking them up. */
  pathsWorthAMemo: 64,
  /** The gates that a trace passes between two looks at the signal. */
  gatesPerStep: 2 ** 17,
  /** Few enough that their lanes stay in the cache. */
  pairsPerBatch: 1024,
  /** A task has so many pairs, unless they have more than `valuesPerTask` values. */
  pairsPerTask: 2048,
  valuesPerTask: 2 ** 24,
};

export type GradeBudgets = Budgets<typeof TABLE>;

export interface BudgetOptions {
  /** The budget of each decision diagram, at about 24 bytes a node. Default 2^25. */
  readonly maxNodes?: number;
  /** Overrides single budgets. */
  readonly gradeBudgets?: Partial<GradeBudgets>;
}

export function budgetsOf({ maxNodes, gradeBudgets }: BudgetOptions): GradeBudgets {
  const budgets = resolveBudgets(TABLE, "gradeBudgets", gradeBudgets);
  return { ...budgets, nodes: maxNodes ?? budgets.nodes };
}
