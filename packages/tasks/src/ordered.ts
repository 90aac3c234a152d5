import type { Job, RunOptions } from "./executor.js";
import { inProcess } from "./in-process.js";

/** Resolves to `undefined` as soon as the signal aborts. */
function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T | undefined> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const onAbort = (): void => resolve(undefined);
    if (signal.aborted) onAbort();
    else signal.addEventListener("abort", onAbort, { once: true });
    void work.then(resolve, reject).finally(() => signal.removeEventListener("abort", onAbort));
  });
}

/** Enough queued tasks that workers stay busy while the oldest one is still running. */
const TASKS_AHEAD_PER_WORKER = 8;

/**
 * Runs a task per input and yields the outputs in the order of the inputs; it ends early on abort.
 *
 * Inputs are drawn lazily, at most `window` ahead of the outputs. Where an input depends on earlier
 * outputs (fault dropping, say), pass a `window` that depends on those alone: the default follows the executor,
 * and the result would too. An iterator that has run dry is asked again after each output, which may have made more work.
 */
export async function* runInOrder<Shared, Input, Output>(
  job: Job<Shared, Input, Output>,
  shared: Shared,
  inputs: Iterable<Input> | AsyncIterable<Input>,
  options: RunOptions & { readonly window?: number | (() => number) } = {},
): AsyncGenerator<Output, void> {
  const { executor = inProcess, signal, window = executor.concurrency * TASKS_AHEAD_PER_WORKER } = options;
  const open = executor.open(job, shared);
  const source = Symbol.asyncIterator in inputs ? inputs[Symbol.asyncIterator]() : inputs[Symbol.iterator]();
  const pending: Promise<{ output: Output }>[] = [];
  try {
    while (!signal?.aborted) {
      while (pending.length < (typeof window === "number" ? window : window())) {
        const next = await source.next();
        if (next.done) break;
        const task = open.run(next.value).then((output) => ({ output }));
        // A failure is reported when its turn comes, not as an unhandled rejection before that.
        task.catch(() => {});
        pending.push(task);
      }
      const oldest = pending.shift();
      const finished = oldest && (await unlessAborted(oldest, signal));
      if (!finished) return;
      yield finished.output;
    }
  } finally {
    open.close();
  }
}
