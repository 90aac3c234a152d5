import { ThreadPool } from "@atspeed/runner";
import { serveCluster } from "@atspeed/runner/cluster";
import type { Call } from "../frame/call.js";
import { printJson } from "../frame/print.js";
import { onStopSignals } from "../frame/signal.js";
import { note, warn } from "../frame/terminal.js";
import { redisUrl } from "../scale/executor.js";

export async function worker({ flags }: Call<object, { redis: string }>): Promise<void> {
  const controller = new AbortController();
  // A second signal ends the process at once. That loses nothing: the tasks in hand go to another worker.
  const stopListening = onStopSignals(() => {
    stopListening();
    note("stopping after the tasks in hand.");
    controller.abort();
  });
  // This thread must keep telling Redis that the tasks are alive, or they would be handed out again.
  const executor = new ThreadPool({ concurrency: flags.jobs, keepCallerFree: true, onWarning: warn });
  try {
    await serveCluster(redisUrl(flags.redis), { executor, signal: controller.signal, onNotice: note });
  } finally {
    executor.close();
  }
  if (flags.json) printJson({});
}
