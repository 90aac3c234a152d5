import { type Effort, generationOptions } from "@atspeed/atpg-core";
import {
  type Circuit,
  type Logic,
  logicOf,
  type PathException,
  type Sensitization,
  type TestMode,
  testRules,
  type TestRules,
  weakestOf,
} from "@atspeed/circuit";
import type { CaptureTiming } from "@atspeed/fault-sim";
import { budgetsOf, type PathBudgets } from "./budgets.js";

export interface PathOptions extends TestMode {
  /** Default `best`: a robust test where one exists, else a non-robust one. */
  readonly sensitization?: Sensitization | "best";
  /** Default `normal`. */
  readonly effort?: Effort;
  /** No test is made for an excepted path, and none is among the longest testable. What this masks detects nothing. */
  readonly timing?: CaptureTiming;
  /** Overrides single budgets of the effort. */
  readonly pathBudgets?: Partial<PathBudgets>;
}

/** What every task of one run shares. */
export interface Setting {
  readonly circuit: Logic;
  readonly rules: TestRules;
  readonly effort: Effort;
  readonly exceptions?: readonly PathException[];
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
    ...(options.timing && { exceptions: options.timing.exceptions }),
  };
}
