// The one loop: build a block of tests, simulate it against all faults, drop those that it detects. It ends when every
// fault is detected, proved untestable or aborted. Stopped sooner, it holds the tests so far.
import { runInOrder, type RunOptions } from "@atspeed/tasks";
import type { BlockTask, PassSetting } from "../blocks/block.js";
import { blockJob } from "../blocks/task.js";
import { paceOf } from "./pace.js";
import type { Tally } from "./tally.js";

export async function cover(
  setting: PassSetting,
  tally: Tally,
  phase: string,
  options: RunOptions,
): Promise<void> {
  const total = tally.left;

  function* tasks(): Generator<BlockTask, void> {
    for (let stream = 0; tally.left > 0; stream++) {
      const { tasks: shares, width } = paceOf(setting, tally.patterns.length);
      const share = stream % shares;
      yield {
        wanted: tally.wanted.slice(),
        seeds: [],
        width,
        share,
        shares,
        stream,
        seeksVariety: tally.hasMetRepeat,
      };
    }
  }

  const window = (): number => paceOf(setting, tally.patterns.length).tasks;
  for await (const block of runInOrder(blockJob, setting, tasks(), { ...options, window })) {
    tally.accept(block);
    options.onProgress?.({ phase, fraction: (1 - tally.left / total) ** 4 });
    if (tally.left === 0) break;
  }
}
