import { irredundantPairs } from "@atspeed/atpg-core";
import type { Pair } from "@atspeed/circuit";
import type { RunOptions } from "@atspeed/tasks";
import type { PassSetting } from "../blocks/block.js";
import { census } from "./census.js";
import { repack } from "./repack.js";

/** Packing ends when so many passes in a row have saved no test. */
const MOST_IDLE_PASSES = 6;
/** A pass that saves this share of the tests earns another, whatever it has cost. */
const GOOD_GAIN = 0.1;
/** Packing holds the old set and the new one, at a byte or two per source and test. */
const MOST_REPACKED_VALUES = 2 ** 29;

/** A complete set of tests, and the work that it has taken. */
interface Covering {
  readonly patterns: readonly Pair[];
  readonly faults: Int32Array;
  /** Per fault, how many of these tests should detect it. */
  readonly wanted: Int32Array;
  readonly ticks: number;
}

/** Drops the tests that add nothing, and packs the rest again while the budget lasts. An abort loses no detection. */
export async function shrink(
  setting: Omit<PassSetting, "faults">,
  covering: Covering,
  options: RunOptions,
): Promise<readonly Pair[]> {
  const { budgets, detections } = setting;
  const { faults } = covering;
  let { patterns, ticks } = covering;

  for (let pass = 1, least = Infinity, gainedIn = 0, before = 0; patterns.length > 1; pass++) {
    const given = patterns;
    const detected = await census(setting, given, covering, options);
    if (!detected) break;
    const needed = irredundantPairs(detected, faults.length, detections);
    patterns = needed.map((at) => given[at]);

    if (patterns.length < least) [least, gainedIn] = [patterns.length, pass];
    if (pass - gainedIn >= MOST_IDLE_PASSES) break;
    if (detections > 1 || patterns.length * setting.circuit.sourceCount > MOST_REPACKED_VALUES) break;
    const isWorthIt =
      pass === 1 || ticks <= budgets.repackTicks || patterns.length < (1 - GOOD_GAIN) * before;
    if (pass > budgets.repacks || !isWorthIt) break;
    before = patterns.length;

    const tests = needed.map((at) => ({ pair: given[at], detected: detected[at] }));
    const tally = await repack(setting, faults, tests, pass, options);
    if (tally.left > 0 || tally.patterns.length > patterns.length) break;
    patterns = tally.patterns;
    ticks += tally.ticks;
  }
  return patterns;
}
