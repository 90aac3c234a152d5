import { closeSync } from "node:fs";
import { endDeadline } from "./deadline.js";
import { note } from "./terminal.js";

const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** npm passes on a signal that the terminal has already sent to us, so one key press can arrive twice. */
const ECHO_MS = 500;
const INTERRUPTED = 130;
const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** At its exit Node 20 restores the settings of a terminal, and aborts if that has hung up. */
function forgetTerminal(): void {
  process.once("exit", () => [0, 1, 2].forEach((descriptor) => closeSync(descriptor)));
}

/** Returns the function that stops listening. */
export function onStopSignals(listener: NodeJS.SignalsListener): () => void {
  process.once("SIGHUP", forgetTerminal);
  for (const name of STOP_SIGNALS) process.on(name, listener);
  return () => STOP_SIGNALS.forEach((name) => process.off(name, listener).off(name, forgetTerminal));
}

/**
 * Gives `work` a signal that aborts at the time limit, on Ctrl-C, or when the terminal hangs up. Write the files
 * inside it too, where these do not end the process.
 */
export async function withSignal(
  seconds: number | undefined,
  work: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  endDeadline();
  const controller = new AbortController();
  let interruptedAt: number | undefined;
  const interrupt = (name: NodeJS.Signals): void => {
    if (interruptedAt === undefined) {
      interruptedAt = performance.now();
      note("stopping with what has been found so far. Press Ctrl-C again to quit without it.");
      controller.abort();
    } else if (name !== "SIGHUP" && performance.now() - interruptedAt > ECHO_MS) process.exit(INTERRUPTED);
  };
  const timeUp = (): void => {
    note(`the time limit of ${seconds} s is reached: stopping with what has been found so far.`);
    controller.abort(new DOMException("The time limit is reached.", "TimeoutError"));
  };

  // The clock of `performance` starts with the process.
  const remaining = (seconds ?? Infinity) * 1000 - performance.now();
  const timer = remaining <= LONGEST_TIMER_MS ? setTimeout(timeUp, Math.max(0, remaining)) : undefined;
  const stopListening = onStopSignals(interrupt);
  try {
    await work(controller.signal);
  } finally {
    clearTimeout(timer);
    stopListening();
  }
}
