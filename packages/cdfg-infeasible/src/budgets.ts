// The budgets and tuning of the analysis, in units that are the same on every machine. A spent one leaves paths
// unknown.
import { type Budgets, resolveBudgets } from "@atspeed/circuit";

const TABLE = {
  // Decision diagrams.
  /** BDD nodes for the functions of one model. */
  nodes: { low: 20_000, normal: 300_000, high: 2_000_000 },
  /** Where the paths are too many to ask about one by one, the BDDs get this many times as much. */
  manyPathsFactor: 10,
  /** One gate may take this share of them. */
  gateShare: 1 / 150,
  /** After so many rounds of a fixpoint, a bit that still changes is given up. */
  preciseRounds: 12,
  /** Nested loops multiply their rounds. */
  mostRounds: 1000,
  /** The nodes of a loop's bound that is still worth giving to the solver. */
  largestInvariant: 64,
  /** For the walk that removes conflicting paths. */
  walkVisits: 40_000,
  walkNodes: 600_000,
  /** For its second try, with the branches in another order. */
  clusteredNodes: 1_000_000,

  // The solver.
  /** With fewer open paths than this, asking about each is cheaper than building more BDDs. */
  fewPaths: 500,
  /** A process that needs more gates than this is left unknown. */
  summaryGates: 4_000_000,
  /** Gates of an unrolled model. */
  gates: { low: 50_000, normal: 400_000, high: 2_000_000 },
  /** Iterations of each loop in it. */
  iterations: { low: 18, normal: 1026, high: 4098 },
  /** Paths put to the solver, per graph and model. */
  queries: { low: 2_000, normal: 50_000, high: 1_000_000 },
  /** This share of them may find a run while more paths are left than could ever be asked about. */
  hopelessShare: 1 / 100,
  /** Per query. */
  conflicts: { low: 2_000, normal: 50_000, high: 1_000_000 },
  /** Queries that may run out of conflicts, per graph and model. */
  failures: { low: 2, normal: 4, high: 16 },
  /** Enough for the queries that only make an answer nicer. */
  tidyingConflicts: 1000,
};

export type AnalysisBudgets = Budgets<typeof TABLE>;

export interface BudgetOptions {
  /** Overrides single budgets. */
  readonly analysisBudgets?: Partial<AnalysisBudgets>;
}

export function budgetsOf(
  options: BudgetOptions & { readonly effort?: "low" | "normal" | "high" },
): AnalysisBudgets {
  return resolveBudgets(TABLE, "analysisBudgets", options.analysisBudgets, options.effort);
}
