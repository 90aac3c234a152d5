import { type Chip, loadChip } from "@atspeed/flow/chip";
import { withExecutor } from "../scale/executor.js";
import type { Call } from "./call.js";
import { withSignal } from "./signal.js";
import { hideProgress, progressBar } from "./terminal.js";

/**
 * Gives `work` the chip, and the job's options with threads, a progress bar and the signal of `withSignal`. The chip
 * loads while the threads start.
 */
export function runOnChip<Options>(
  call: Call<Options>,
  work: (chip: Chip, options: Options) => Promise<void>,
): Promise<void> {
  return withExecutor(call.flags, async (executor) => {
    const chip = await loadChip(call.chipOptions);
    const onProgress = await progressBar();
    await withSignal(call.flags.timeLimit, (signal) =>
      work(chip, { ...call.options, executor, signal, onProgress }).finally(hideProgress),
    );
  });
}
