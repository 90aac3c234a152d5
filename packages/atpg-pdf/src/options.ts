import type { Effort } from "@atspeed/atpg-core";
import {
  type Circuit,
  type Logic,
  logicOf,
  type Sensitization,
  type TestMode,
  type TestRules,
  testRules,
} from "@atspeed/circuit";

export interface PathOptions extends TestMode {
  /** Default `best`: a robust test where one exists, else a non-robust one. */
  readonly sensitization?: Sensitization | "best";
  /** Default `normal`. */
  readonly effort?: Effort;
}

/** What every task of one run shares. */
export interface Setting {
  readonly circuit: Logic;
  readonly rules: TestRules;
  readonly effort: Effort;
}

export function settingOf(circuit: Circuit, options: PathOptions): Setting {
  return {
    circuit: logicOf(circuit),
    rules: testRules(circuit, options),
    effort: options.effort ?? "normal",
  };
}

/** The weakest kind of test that the options accept. It decides whether a fault is testable. */
export function weakest({ sensitization }: Pick<PathOptions, "sensitization">): Sensitization {
  return sensitization === "robust" ? "robust" : "non-robust";
}
