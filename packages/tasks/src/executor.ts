/**
 * One kind of task. `shared`, inputs and outputs are plain data that structured cloning can carry.
 *
 * Tasks are pure: an output depends on `shared` and the input alone, never on the tasks that the same
 * worker ran before. That is what makes a result the same on one thread, a pool or a cluster.
 * They are also short, because an executor can stop only between tasks, or they heed `closed`.
 */
export interface Job<Shared, Input, Output> {
  /** How another thread or machine finds this job's code. */
  readonly name: string;
  /**
   * Checkpoints outlive releases, and know a task by its job's name and its data. Raise this when the outputs that
   * an earlier release saved are wrong or of no use: a run then redoes that work, and says so. Default 1.
   */
  readonly revision?: number;
  /**
   * Called once per worker; returns the function that runs a task. On the caller's own thread, `closed` aborts
   * when no output is wanted any more, and a long task that yields to the host now and then can give up.
   */
  prepare(
    shared: Shared,
    closed?: AbortSignal,
  ): TaskRunner<Input, Output> | Promise<TaskRunner<Input, Output>>;
}

export type TaskRunner<Input, Output> = (input: Input) => Output | Promise<Output>;

/** A job whose shared data has been handed to an executor. */
export interface OpenJob<Input, Output> {
  /** Queues a task. The caller must not change `input` until it is done. */
  run(input: Input): Promise<Output>;
  /** Frees the job. Tasks that are still pending are dropped: their promises never settle. */
  close(): void;
}

export interface Executor {
  /** How many tasks can run at once. It may set how far ahead to queue, but never what the tasks are. */
  readonly concurrency: number;
  open<Shared, Input, Output>(job: Job<Shared, Input, Output>, shared: Shared): OpenJob<Input, Output>;
}

export interface Progress {
  /** What is being done, in a few words for the user. */
  readonly phase: string;
  /** How much of the phase is done, from 0 to 1. */
  readonly fraction: number;
}

/** The options of every long call. */
export interface RunOptions {
  /** Default: this thread. */
  readonly executor?: Executor;
  /** On abort the call resolves with what it has found, and reports the rest as undecided. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}
