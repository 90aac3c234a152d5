// Until a command has something to show, as while it reads a design, it has no reason to stop gently. Signals then
// end it as they end any program, and a thread ends it at the time limit, however busy the main one is.
import type { Worker } from "node:worker_threads";

/** A design that is read within so much CPU time is read whatever the limit, so that the result has its counts. */
const LEAST_CPU_MICROSECONDS = 1_500_000;
const GRACE_MS = 1000;

const WATCHDOG = `
  const { at, leastCpu, texts } = require("node:worker_threads").workerData;
  setInterval(() => {
    if (Date.now() < at || process.cpuUsage().user < leastCpu) return;
    try { for (const [descriptor, text] of texts) require("node:fs").writeSync(descriptor, text); }
    finally { process.kill(process.pid, "SIGTERM"); }
  }, 100);`;

let watchdog: Worker | undefined;

export function startDeadline({ timeLimit, json }: { timeLimit?: number; json?: boolean }): void {
  if (timeLimit === undefined) return;
  const message = `the time limit of ${timeLimit} s is reached before there is any result. Raise --time-limit.`;
  const texts = [[2, `error: ${message}\n`]];
  if (json) texts.push([1, `${JSON.stringify({ error: { message }, stopped: "time-limit" })}\n`]);

  const at = performance.timeOrigin + 1000 * timeLimit + GRACE_MS;
  const workerData = { at, leastCpu: LEAST_CPU_MICROSECONDS, texts };
  watchdog = new (process.getBuiltinModule("node:worker_threads").Worker)(WATCHDOG, {
    eval: true,
    workerData,
  });
  watchdog.on("error", () => {}).unref();
}

export function endDeadline(): void {
  void watchdog?.terminate();
  watchdog = undefined;
}
