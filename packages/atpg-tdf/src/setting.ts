import {
  type Effort,
  type Fill,
  generationOptions,
  type GenerationOptions,
  scanOrder,
} from "@atspeed/atpg-core";
import {
  checkedCount,
  type Circuit,
  type Logic,
  logicOf,
  oneOf,
  testRules,
  type TestRules,
} from "@atspeed/circuit";
import type { LineModel, LineOptions } from "@atspeed/fault-sim";
import { budgetsOf, type LineBudgets } from "./budgets.js";

/** What classifying and generating share. */
export interface SearchOptions extends LineOptions, GenerationOptions {
  /** Changes to the budgets of the `effort`. */
  readonly budgets?: Partial<LineBudgets>;
  /** Prove each untestable fault again, by other code. One that has a test after all throws a `VerificationError`. */
  readonly verify?: boolean;
}

/** What every task of one run shares. */
export interface Setting {
  readonly circuit: Logic;
  readonly rules: TestRules;
  readonly model: LineModel;
  readonly effort: Effort;
  readonly budgets: LineBudgets;
  readonly seed: number;
  readonly detections: number;
  readonly fill: Fill;
  /** The sources in scan order, if the fill needs it. */
  readonly scanOrder: Int32Array;
}

export function settingOf(circuit: Circuit, options: SearchOptions): Setting {
  const model = oneOf("model", options.model, ["transition", "stuck-at"]);
  const { effort, fill, seed } = generationOptions(options);
  const { maskOutputs, constraints, required } = options;
  // A stuck-at test is one vector, so there is nothing to launch.
  const mode = model === "stuck-at" ? { maskOutputs, constraints, required } : options;

  return {
    circuit: logicOf(circuit),
    rules: testRules(circuit, mode),
    model,
    effort,
    budgets: budgetsOf(effort, options.budgets),
    seed,
    detections: checkedCount("detections", options.detections ?? 1),
    fill,
    scanOrder: Int32Array.from(fill === "adjacent" ? scanOrder(circuit) : []),
  };
}
