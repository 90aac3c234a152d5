import type { Executor, Job, OpenJob, TaskRunner } from "./executor.js";

/** Lets timers and signal handlers run, so that long work on this thread can still be aborted. */
export function yieldToHost(): Promise<void> {
  return new Promise((resolve) => {
    // Browsers lack setImmediate; in Node a timer would cost a millisecond each time.
    if (typeof setImmediate === "function") setImmediate(resolve);
    else setTimeout(resolve);
  });
}

/** Runs tasks on this thread, one at a time and in order. */
export const inProcess: Executor = {
  concurrency: 1,
  open<Shared, Input, Output>(job: Job<Shared, Input, Output>, shared: Shared): OpenJob<Input, Output> {
    let runner: TaskRunner<Input, Output> | undefined;
    let previous: Promise<unknown> = Promise.resolve();
    const closed = new AbortController();
    const runNow = async (input: Input): Promise<Output> => {
      await yieldToHost();
      closed.signal.throwIfAborted();
      runner ??= await job.prepare(shared, closed.signal);
      return runner(input);
    };
    return {
      run(input) {
        const output = previous.then(() => runNow(input));
        previous = output.catch(() => {});
        return output.finally(() => (closed.signal.aborted ? new Promise<never>(() => {}) : undefined));
      },
      close: () => closed.abort(),
    };
  },
};
