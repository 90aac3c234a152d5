import { Worker } from "node:worker_threads";
import type { Reply, Request, Ticket } from "./protocol.js";

export interface PoolJob {
  readonly id: number;
  readonly name: string;
  readonly shared: unknown;
  /** Runs a task on the calling thread. */
  runHere(input: unknown): Promise<unknown>;
}

export interface Task {
  readonly id: number;
  readonly job: PoolJob;
  readonly input: unknown;
  readonly ticket: Ticket;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

/** The pool's end of one worker thread. It keeps the process alive only while it holds tasks. */
export class Thread {
  ready = false;
  readonly #worker: Worker;
  readonly #jobs = new Set<PoolJob>();
  readonly #tasks = new Set<Task>();

  constructor(
    file: URL,
    jobModules: readonly URL[],
    onReply: (reply: Reply) => void,
    onLost: (error: Error) => void,
  ) {
    // Flags of the parent, such as --input-type, need not suit a worker.
    this.#worker = new Worker(file, { execArgv: [], workerData: jobModules.map(String) });
    let failure: Error | undefined;
    this.#worker.on("message", onReply);
    this.#worker.on("error", (error) => (failure = error));
    this.#worker.on("exit", (code) =>
      onLost(failure ?? new Error(`a worker thread ended with status ${code}`)),
    );
    this.#worker.unref();
  }

  /** How many tasks it runs or has queued. */
  get load(): number {
    return this.#tasks.size;
  }

  offer(task: Task): void {
    const { job, ticket, input } = task;
    if (!this.#jobs.has(job)) this.#send({ kind: "open", job: job.id, name: job.name, shared: job.shared });
    this.#jobs.add(job);
    this.#send({ kind: "run", job: job.id, task: task.id, ticket, input });
    if (this.#tasks.add(task).size === 1) this.#worker.ref();
  }

  forget(task: Task): void {
    if (this.#tasks.delete(task) && this.#tasks.size === 0) this.#worker.unref();
  }

  closeJob(job: PoolJob): void {
    if (this.#jobs.delete(job)) this.#send({ kind: "close", job: job.id });
  }

  stop(): void {
    this.#worker.removeAllListeners("exit").removeAllListeners("message");
    void this.#worker.terminate();
  }

  #send(request: Request): void {
    this.#worker.postMessage(request);
  }
}
