import { checkGivenPairs, type GenerationOptions, generationOptions, scanOrder } from "@atspeed/atpg-core";
import { checkDelays, type Circuit, type Pair, unitDelays } from "@atspeed/circuit";
import { type PathGradeOptions, TimingMasks } from "@atspeed/fault-sim";
import type { CoverSetting } from "../cover/cover-task.js";
import type { TimedOptions } from "../longest/overall.js";
import { settingOf } from "../options.js";

export interface PathRunOptions extends TimedOptions, GenerationOptions {
  /** Pairs to start from, which must obey the test mode. They are kept, and only what they miss is added. */
  readonly existing?: readonly Pair[];
}

/** One call of the generator. */
export interface Run {
  readonly circuit: Circuit;
  readonly setting: CoverSetting;
  readonly options: PathRunOptions & PathGradeOptions;
  readonly existing: readonly Pair[];
  /** Absent if nothing can be masked. */
  readonly masks?: TimingMasks;
}

export function runOf(circuit: Circuit, options: PathRunOptions): Run {
  const { fill, seed } = generationOptions(options);
  const { delays = unitDelays(circuit), sensitization = "best", existing = [], timing } = options;
  const order = fill === "adjacent" ? scanOrder(circuit) : [];
  const setting = { ...settingOf(circuit, options), fill, seed, scanOrder: order, delays, sensitization };
  checkDelays(circuit, delays);
  if (existing.length > 0) checkGivenPairs(circuit, setting.rules, existing);

  const timed = timing && new TimingMasks(circuit, timing);
  const masks = timed?.atRisk().length ? timed : undefined;
  return { circuit, setting, options: { ...options, maskOf: masks?.maskOf }, existing, masks };
}
