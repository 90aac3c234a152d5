// Every task is queued with a worker at once, and any thread that runs dry takes over the oldest task that
// nobody has begun. The calling thread is one of the takers: a short run is over before a worker has started,
// and a long one needs one start-up and one warm-up fewer.
import { availableParallelism } from "node:os";
import { type Executor, type Job, type OpenJob, type TaskRunner, yieldToHost } from "@atspeed/tasks";
import { cpuQuota } from "./cpu-quota.js";
import type { OwnJobs } from "./find-job.js";
import { claim, isClaimed, type Reply, tickets, unpackError } from "./protocol.js";
import { type PoolJob, type Task, Thread } from "./thread.js";

export interface ThreadPoolOptions extends OwnJobs {
  /** How many tasks run at once. Default: one per core, within a container's CPU quota. With 1, no thread is started. */
  readonly concurrency?: number;
  /** The calling thread runs no task, so that it can answer others at any time. */
  readonly keepCallerFree?: boolean;
  /**
   * No thread is started until tasks have kept the calling one busy for so many milliseconds. For jobs of short
   * tasks, which are often over before a thread would have repaid its start. Default 0.
   */
  readonly aloneMs?: number;
  /** The module `@atspeed/runner/worker`, where a bundler has moved it. */
  readonly workerFile?: URL;
  /** Told when a thread cannot start. The others do its share. */
  readonly onWarning?: (message: string) => void;
}

/** Beyond this many threads, the calling one is worth more feeding the others than running tasks. */
const MOST_THREADS_WITH_CALLER = 4;

/** Runs jobs on worker threads. Create it early: its first thread starts in the background. */
export class ThreadPool implements Executor {
  readonly concurrency: number;
  readonly #options: ThreadPoolOptions;
  readonly #threads = new Set<Thread>();
  readonly #tickets = tickets();
  /** The tasks that have no result yet, by id. */
  readonly #pending = new Map<number, Task>();
  /** Those of them that, when last looked at, nobody had claimed; oldest first. */
  readonly #waiting = new Set<Task>();
  #threadsToStart: number;
  #callerIsBusy = false;
  #nextId = 0;
  #aloneMsLeft: number;

  constructor(options: ThreadPoolOptions = {}) {
    const { concurrency = Math.min(availableParallelism(), Math.ceil(cpuQuota())) } = options;
    if (!Number.isInteger(concurrency) || concurrency < 1) {
      throw new RangeError(`a pool cannot run ${concurrency} tasks at once`);
    }
    this.concurrency = concurrency;
    this.#options = options;
    const isCallerOne = concurrency <= MOST_THREADS_WITH_CALLER && !options.keepCallerFree;
    this.#threadsToStart = isCallerOne ? concurrency - 1 : concurrency;
    this.#aloneMsLeft = options.keepCallerFree ? 0 : (options.aloneMs ?? 0);
    if (this.#aloneMsLeft > 0) return;
    do this.#startThread();
    while (options.keepCallerFree && this.#threadsToStart > 0);
  }

  open<Shared, Input, Output>(job: Job<Shared, Input, Output>, shared: Shared): OpenJob<Input, Output> {
    const closed = new AbortController();
    let runner: TaskRunner<Input, Output> | undefined;
    const runHere = async (input: Input): Promise<Output> =>
      (runner ??= await job.prepare(shared, closed.signal))(input);
    const pooled: PoolJob = { id: this.#nextId++, name: job.name, shared, runHere };
    return {
      run: (input) =>
        new Promise((resolve, reject) => {
          if (closed.signal.aborted) return;
          const ticket = this.#tickets.next().value;
          this.#queue({ id: this.#nextId++, job: pooled, input, ticket, resolve, reject });
        }),
      close: () => {
        closed.abort();
        for (const task of this.#pending.values()) if (task.job === pooled) this.#remove(task);
        for (const thread of this.#threads) thread.closeJob(pooled);
      },
    };
  }

  /** Ends the threads and drops the pending tasks. */
  close(): void {
    for (const task of this.#pending.values()) this.#remove(task);
    for (const thread of this.#threads) thread.stop();
    this.#threads.clear();
    this.#threadsToStart = 0;
  }

  #queue(task: Task): void {
    this.#pending.set(task.id, task);
    this.#waiting.add(task);
    if (!this.#callerIsBusy && this.#callerTakesTasks()) return void this.#work();
    let emptiest: Thread | undefined;
    for (const thread of this.#threads) if (!emptiest || thread.load < emptiest.load) emptiest = thread;
    if (emptiest) this.#offer(emptiest, task);
  }

  #offer(thread: Thread, task: Task): void {
    try {
      thread.offer(task);
    } catch (error) {
      this.#remove(task)?.reject(error);
    }
  }

  #callerTakesTasks(): boolean {
    if (this.#options.keepCallerFree) return this.#threads.size === 0;
    return this.concurrency <= MOST_THREADS_WITH_CALLER || ![...this.#threads].some((thread) => thread.ready);
  }

  /** Runs waiting tasks on the calling thread, letting replies and signals in before each. */
  async #work(): Promise<void> {
    this.#callerIsBusy = true;
    do {
      await yieldToHost();
      const task = this.#oldestWaiting();
      if (!task || !claim(task.ticket)) continue;
      for (const thread of this.#threads) thread.forget(task);
      const start = performance.now();
      await task.job.runHere(task.input).then(
        (output) => this.#remove(task)?.resolve(output),
        (error) => this.#remove(task)?.reject(error),
      );
      if (this.#aloneMsLeft > 0 && (this.#aloneMsLeft -= performance.now() - start) <= 0) this.#startThread();
    } while (this.#oldestWaiting() && this.#callerTakesTasks());
    this.#callerIsBusy = false;
    this.#feedIdleThreads();
  }

  #oldestWaiting(): Task | undefined {
    return this.#unclaimed().next().value ?? undefined;
  }

  *#unclaimed(): Generator<Task, void> {
    for (const task of this.#waiting) {
      if (isClaimed(task.ticket)) this.#waiting.delete(task);
      else yield task;
    }
  }

  #feedIdleThreads(): void {
    const unclaimed = this.#unclaimed();
    for (const thread of this.#threads) {
      if (!thread.ready || thread.load > 0) continue;
      const task = unclaimed.next().value;
      if (!task) return;
      this.#offer(thread, task);
    }
  }

  /** Returns the task if it was still pending. */
  #remove(task: Task): Task | undefined {
    claim(task.ticket);
    this.#waiting.delete(task);
    for (const thread of this.#threads) thread.forget(task);
    return this.#pending.delete(task.id) ? task : undefined;
  }

  #startThread(): void {
    if (this.#threadsToStart === 0) return;
    this.#threadsToStart--;
    const { workerFile = new URL("./worker.js", import.meta.url), jobModules = [] } = this.#options;
    const thread: Thread = new Thread(
      workerFile,
      jobModules,
      (reply) => this.#onReply(thread, reply),
      (error) => this.#onLost(thread, error),
    );
    this.#threads.add(thread);
  }

  #onReply(thread: Thread, reply: Reply): void {
    const task = reply.kind === "ready" ? undefined : this.#pending.get(reply.task);
    if (reply.kind === "ready") thread.ready = true;
    else if (task && reply.kind === "missed") thread.forget(task);
    else if (task && reply.kind === "done") this.#remove(task)?.resolve(reply.output);
    else if (task && reply.kind === "failed") this.#remove(task)?.reject(unpackError(reply.error));
    this.#feedIdleThreads();
    // More threads pay only in a run that has outlasted the start of the first.
    if (this.#oldestWaiting()) while (this.#threadsToStart > 0) this.#startThread();
  }

  #onLost(thread: Thread, error: Error): void {
    this.#threads.delete(thread);
    this.#threadsToStart = 0;
    if (thread.ready) {
      // It may have run out of memory, and its task would do the same to the calling thread.
      for (const task of this.#pending.values()) this.#remove(task)?.reject(error);
      return;
    }
    this.#options.onWarning?.(`a worker thread could not start, so the run is slower: ${error.message}`);
    if (!this.#callerIsBusy) void this.#work();
  }
}
