export interface AnalysisOptions {
  /** Scales every budget. Default: "normal". */
  readonly effort?: "low" | "normal" | "high";
  /** How many paths of each verdict, and how many conflicts, to list for each process and loop. Default: 10. */
  readonly list?: number;
  /** The cost of each operation, by name. `default` is the cost of the others, and is itself 1 by default. */
  readonly costs?: Readonly<Record<string, number>>;
  /** The most times that a loop repeats, by its label in lower case, its line, or `file:line`. */
  readonly loopBounds?: Readonly<Record<string, number>>;
  /** Also run the unsound superset-only method, for comparison. It changes no verdict. */
  readonly baseline?: boolean;
  /** On abort the call resolves with what it has found, and the other paths are unknown. */
  readonly signal?: AbortSignal;
}

/** All in units that are the same on every machine. */
export interface Budget {
  /** BDD nodes for the functions of one model. */
  readonly nodes: number;
  /** Gates of an unrolled model. */
  readonly gates: number;
  /** Iterations of each loop in it. */
  readonly iterations: number;
  /** Paths put to the solver, per graph and model. */
  readonly queries: number;
  /** Per query. */
  readonly conflicts: number;
  /** Queries that may run out of conflicts, per graph and model. */
  readonly failures: number;
}

export const BUDGETS: Record<NonNullable<AnalysisOptions["effort"]>, Budget> = {
  low: { nodes: 20_000, gates: 50_000, iterations: 18, queries: 2_000, conflicts: 2_000, failures: 2 },
  normal: {
    nodes: 300_000,
    gates: 400_000,
    iterations: 1026,
    queries: 50_000,
    conflicts: 50_000,
    failures: 4,
  },
  high: {
    nodes: 2_000_000,
    gates: 2_000_000,
    iterations: 4098,
    queries: 1_000_000,
    conflicts: 1_000_000,
    failures: 16,
  },
};
