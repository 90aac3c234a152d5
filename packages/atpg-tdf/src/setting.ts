import {
  type Effort,
  type FillOptions,
  fillPairs,
  generationOptions,
  type GenerationOptions,
} from "@atspeed/atpg-core";
import {
  type Circuit,
  type Logic,
  logicOf,
  oneOf,
  type Pair,
  testRules,
  type TestRules,
  X,
} from "@atspeed/circuit";
import type { LineModel, LineOptions } from "@atspeed/fault-sim";

/** What every task of one run shares. */
export interface Setting {
  readonly circuit: Logic;
  readonly rules: TestRules;
  readonly model: LineModel;
  readonly effort: Effort;
  readonly seed: number;
}

export function settingOf(circuit: Circuit, options: LineOptions & GenerationOptions): Setting {
  const model = oneOf("model", options.model, ["transition", "stuck-at"]);
  const { effort, seed } = generationOptions(options);
  const { maskOutputs, constraints } = options;
  // A stuck-at test is one vector, so there is nothing to launch.
  const rules = testRules(circuit, model === "stuck-at" ? { maskOutputs, constraints } : options);
  return { circuit: logicOf(circuit), rules, model, effort, seed };
}

export function blankPair({ sourceCount }: Logic): Pair {
  return { v1: new Uint8Array(sourceCount).fill(X), v2: new Uint8Array(sourceCount).fill(X) };
}

/** Makes cubes whole tests, in place. */
export function complete(
  setting: Setting,
  cubes: readonly Pair[],
  options: Partial<FillOptions> & Pick<FillOptions, "random">,
): void {
  fillPairs(setting.circuit, setting.rules, cubes, { fill: "random", ...options });
  if (setting.model === "stuck-at") for (const { v1, v2 } of cubes) v1.set(v2);
}
