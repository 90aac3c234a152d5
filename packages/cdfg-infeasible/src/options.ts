import type { BudgetOptions } from "./budgets.js";

export interface AnalysisOptions extends BudgetOptions {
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
