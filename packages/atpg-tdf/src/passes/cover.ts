// The one loop: build a block of tests, simulate it against all faults, drop those that it detects. It ends when every
// fault is detected, proved untestable or aborted. Stopped sooner, it holds the tests so far.
import type { RunOptions } from "@atspeed/tasks";
import type { PassSetting } from "../blocks/block.js";
import { buildBlocks } from "./blocks.js";
import type { Tally } from "./tally.js";

/** Near the end, the set counts as this many times the tests that seem still to come. */
const TAPER = 8;

export async function cover(
  setting: PassSetting,
  tally: Tally,
  phase: string,
  options: RunOptions,
): Promise<void> {
  const total = tally.left;
  const report = (): void => options.onProgress?.({ phase, fraction: (1 - tally.left / total) ** 4 });

  // Tests in hand get nothing from what the others detect by luck, so they are kept to a share of the whole set.
  // Near the end they are fewer still, or each block would open cubes for faults that another has room for.
  function inHand(): number {
    const toCome = tally.left / tally.lastYield;
    return (setting.budgets.percentInHand / 100) * Math.min(tally.patterns.length + toCome, TAPER * toCome);
  }

  await buildBlocks(setting, tally, { inHand, report }, options);
  // The hard faults come last: by now luck has detected some, and the others hold up no block.
  if (tally.resume()) await buildBlocks(setting, tally, { inHand, report }, options);
}
