import type { RunOptions } from "@atspeed/tasks";
import { withExecutor } from "../scale/executor.js";
import type { RunFlags } from "./options.js";
import type { Row } from "./print.js";
import { hideProgress, note, progressBar } from "./terminal.js";

export type StopReason = "time-limit" | "interrupt";

const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** npm passes on a signal that the terminal has already sent to us, so one key press can arrive twice. */
const ECHO_MS = 500;
const INTERRUPTED = 130;

/** Why the run was cut short, if it was. It goes into the JSON as `stopped`. */
export function stopReason(run: RunOptions): StopReason | undefined {
  return run.signal?.aborted ? (run.signal.reason as StopReason) : undefined;
}

/** The line of a summary that says so. */
export function stopRow(stopped?: StopReason): Row {
  return ["Cut short by", stopped?.replace("-", " ")];
}

/**
 * Gives `work` threads, a progress bar, and a signal that aborts at the time limit or on Ctrl-C. Load the design
 * inside it, while the threads start, and write the files inside it too, where Ctrl-C does not end the process.
 */
export async function withRun<T>(flags: RunFlags, work: (run: RunOptions) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let interruptedAt: number | undefined;
  const interrupt = (): void => {
    if (interruptedAt === undefined) {
      interruptedAt = performance.now();
      note("stopping with what has been found so far. Press Ctrl-C again to quit without it.");
      controller.abort("interrupt" satisfies StopReason);
    } else if (performance.now() - interruptedAt > ECHO_MS) process.exit(INTERRUPTED);
  };
  const timeUp = (): void => {
    note(`the time limit of ${flags.timeLimit} s is reached: stopping with what has been found so far.`);
    controller.abort("time-limit" satisfies StopReason);
  };
  // The clock of `performance` starts with the process.
  const remaining = (flags.timeLimit ?? Infinity) * 1000 - performance.now();
  const timer = remaining <= LONGEST_TIMER_MS ? setTimeout(timeUp, Math.max(0, remaining)) : undefined;
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  try {
    return await withExecutor(flags, async (executor) =>
      work({ executor, signal: controller.signal, onProgress: await progressBar() }),
    );
  } finally {
    clearTimeout(timer);
    hideProgress();
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}
