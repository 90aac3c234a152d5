import { note } from "./terminal.js";

const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** npm passes on a signal that the terminal has already sent to us, so one key press can arrive twice. */
const ECHO_MS = 500;
const INTERRUPTED = 130;

/**
 * Gives `work` a signal that aborts at the time limit or on Ctrl-C. Write the files inside it too, where Ctrl-C does
 * not end the process.
 */
export async function withSignal(
  seconds: number | undefined,
  work: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const controller = new AbortController();
  let interruptedAt: number | undefined;
  const interrupt = (): void => {
    if (interruptedAt === undefined) {
      interruptedAt = performance.now();
      note("stopping with what has been found so far. Press Ctrl-C again to quit without it.");
      controller.abort();
    } else if (performance.now() - interruptedAt > ECHO_MS) process.exit(INTERRUPTED);
  };
  const timeUp = (): void => {
    note(`the time limit of ${seconds} s is reached: stopping with what has been found so far.`);
    controller.abort(new DOMException("The time limit is reached.", "TimeoutError"));
  };

  // The clock of `performance` starts with the process.
  const remaining = (seconds ?? Infinity) * 1000 - performance.now();
  const timer = remaining <= LONGEST_TIMER_MS ? setTimeout(timeUp, Math.max(0, remaining)) : undefined;
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  try {
    await work(controller.signal);
  } finally {
    clearTimeout(timer);
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}
