// Vitest's timeout cannot interrupt a synchronous loop or child process. A second thread can: it ends the process.
import { Worker } from "node:worker_threads";
import { afterEach, beforeEach } from "vitest";

/** Lets Vitest's own timeout, which gives a better report, come first where it can. */
const GRACE_MS = 5000;

globalThis.testWatchdog ??= new Worker(new URL("watchdog-thread.js", import.meta.url), { execArgv: [] });
const watchdog = globalThis.testWatchdog;
watchdog.unref();

beforeEach(({ task }) => {
  if (task.timeout > 0) watchdog.postMessage({ name: task.name, limit: task.timeout + GRACE_MS });
});
afterEach(() => watchdog.postMessage(null));
