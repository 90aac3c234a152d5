import { type Effort, type Fill, fillPairs, type GenerationOptions } from "@atspeed/atpg-core";
import {
  type Circuit,
  type Logic,
  logicOf,
  type Pair,
  type Random,
  type TestRules,
  testRules,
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
  const { model = "transition", effort = "normal", seed = 1, maskOutputs, constraints } = options;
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
  random: Random,
  fill: Fill = "random",
  order?: ArrayLike<number>,
): void {
  fillPairs(setting.circuit, setting.rules, cubes, { fill, random, order });
  if (setting.model === "stuck-at") for (const { v1, v2 } of cubes) v1.set(v2);
}

const LARGE_FROM_NETS = 80_000;

/** In such a circuit, work on the whole of it for the sake of a few faults no longer pays. */
export function isLarge(circuit: Logic): boolean {
  return circuit.netCount >= LARGE_FROM_NETS;
}
