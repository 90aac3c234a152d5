import { type Effort, generationOptions } from "@atspeed/atpg-core";
import {
  type Circuit,
  type Logic,
  logicOf,
  type MaskOf,
  type PathException,
  type Sensitization,
  type TestMode,
  testRules,
  type TestRules,
  weakestOf,
} from "@atspeed/circuit";
import { budgetsOf, type PathBudgets } from "./budgets.js";

export interface PathOptions extends TestMode {
  /** Default `best`: a robust test where one exists, else a non-robust one. */
  readonly sensitization?: Sensitization | "best";
  /** Default `normal`. */
  readonly effort?: Effort;
  /** Paths that need not settle in one period. No test is made for them, and none of them is among the longest testable. */
  readonly exceptions?: readonly PathException[];
  /** No fault is detected at an endpoint that this masks. */
  readonly maskOf?: MaskOf;
  /** Overrides single budgets of the effort. */
  readonly pathBudgets?: Partial<PathBudgets>;
}

/** What every task of one run shares. */
export interface Setting {
  readonly circuit: Logic;
  readonly rules: TestRules;
  readonly effort: Effort;
  readonly pathBudgets?: Partial<PathBudgets>;
}

/** Also refuses options that are misspelt. */
export function settingOf(circuit: Circuit, options: PathOptions): Setting {
  weakestOf(options.sensitization);
  budgetsOf(options);
  return {
    circuit: logicOf(circuit),
    rules: testRules(circuit, options),
    effort: generationOptions(options).effort,
    pathBudgets: options.pathBudgets,
  };
}
