import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@atspeed/circuit";
import { type Executor, inProcess, type OpenJob } from "@atspeed/tasks";
import { type Job as QueuedTask, Worker } from "bullmq";
import { decode, digest, encode } from "../codec.js";
import { findJob, type OwnJobs } from "../find-job.js";
import { packError } from "../protocol.js";
import { connect, type Connection, explained, isRefusal, probe, withinMs } from "./connection.js";
import {
  envelope,
  KEY_SECONDS,
  QUEUE,
  RELEASE,
  type ReplyMessage,
  taskMessage,
  type TaskMessage,
} from "./messages.js";
import { DataGone, SharedCache } from "./shared-data.js";

export interface ServeOptions extends OwnJobs {
  /** Runs the tasks. Default: this thread. A `ThreadPool` needs the same `jobModules`. */
  readonly executor?: Executor;
  /** Serves until this aborts, then finishes the tasks in hand. */
  readonly signal: AbortSignal;
  /** Told of the connection coming and going, and of tasks that are refused. */
  readonly onNotice?: (message: string) => void;
}

/** A task whose worker has been silent this long goes back to the queue. Running it twice does no harm. */
const LOCK_MS = 5000;
const STALLED_CHECK_MS = 1000;
const LEAVE_MS = 10_000;
const JOBS_KEPT = 8;
/** A task that has gone down with so many workers is what brings them down. */
const MOST_STALLS = 8;
/** Refusals that waiting does not cure. */
const LASTING = /\b(MOVED|CROSSSLOT|NOPERM|NOAUTH|WRONGPASS)\b/;
/** One step, so that a reply never brings back the key of a run that has cleaned up. */
const REPLY_IF_ALIVE = `if redis.call("exists", KEYS[1]) == 1 then
  redis.call("rpush", KEYS[2], ARGV[1]) redis.call("expire", KEYS[2], ARGV[2]) end`;

interface ServedJob {
  readonly shared: TaskMessage["shared"];
  readonly opened: Promise<OpenJob<unknown, unknown>>;
  running: number;
}

/** The jobs that were asked for lately, ready to run more tasks. */
class ServedJobs {
  readonly #jobs = new Map<string, ServedJob>();

  constructor(
    private readonly executor: Executor,
    private readonly cache: SharedCache,
    private readonly ownModules: readonly string[],
  ) {}

  async run({ run, job, shared }: TaskMessage, input: unknown): Promise<unknown> {
    const key = JSON.stringify([job, shared]);
    const open = async (): Promise<OpenJob<unknown, unknown>> =>
      this.executor.open(await findJob(job, this.ownModules), await this.cache.load(run, shared));
    const served = this.#jobs.get(key) ?? { shared, opened: open(), running: 0 };
    this.#jobs.delete(key);
    this.#jobs.set(key, served);
    served.opened.catch(() => this.#jobs.delete(key));
    served.running++;
    try {
      this.#closeOldest();
      return await (await served.opened).run(input);
    } finally {
      served.running--;
    }
  }

  #closeOldest(): void {
    for (const [key, { running, opened }] of this.#jobs) {
      if (this.#jobs.size <= JOBS_KEPT || running > 0) continue;
      this.#jobs.delete(key);
      void opened.then((job) => job.close());
      this.cache.keepOnly(Array.from(this.#jobs.values(), ({ shared }) => shared));
    }
  }
}

async function answer(
  jobs: ServedJobs,
  release: string,
  { data, stalledCounter }: QueuedTask,
): Promise<unknown> {
  if (stalledCounter >= MOST_STALLS) {
    const problem = `a task cannot be finished: ${stalledCounter} workers in turn have died or hung with it`;
    throw new InputError(problem, "Give the workers more memory, or fewer threads");
  }
  if (release !== RELEASE) {
    const problem = `a worker runs atspeed ${RELEASE}, and the client runs ${release}`;
    throw new InputError(problem, "Run the same version on every machine that uses this Redis");
  }
  const { data: message } = taskMessage.safeParse(data);
  const input = Buffer.from(message?.input ?? "", "base64");
  if (digest(input) !== message?.inputHash) {
    throw new InputError("a task is malformed", "Check that nothing else writes to the keys atspeed:*");
  }
  return jobs.run(message, decode(input));
}

/**
 * Resolves when the signal aborts. Meanwhile it says whether the worker serves, and pauses it while the server
 * refuses work, since BullMQ would ask again without rest. Rejects at a refusal that will last.
 */
function supervise(
  worker: Worker,
  connection: Connection,
  { signal, onNotice }: ServeOptions,
): Promise<void> {
  const { redis, name } = connection;
  let said = "";
  const say = (state: string): void => {
    if (state !== said && !signal.aborted) onNotice?.(state);
    said = state;
  };

  const waitOut = async (refusal: unknown): Promise<void> => {
    await worker.pause(true);
    while (isRefusal(refusal) && !signal.aborted) {
      if (LASTING.test(refusal.message)) throw explained(`cannot use Redis at ${name}`, refusal);
      say(explained(`waiting for ${name}, which refuses work`, refusal).message);
      await sleep(STALLED_CHECK_MS);
      refusal = await probe(connection).catch((error: unknown) => error);
    }
    if (signal.aborted) return;
    worker.resume();
    say(`serving ${name}`);
  };

  return new Promise((resolve, reject) => {
    worker.on("error", (error) => {
      if (isRefusal(error) && !worker.isPaused()) waitOut(error).catch(reject);
    });
    redis
      .on("ready", () => worker.isPaused() || say(`serving ${name}`))
      .on("close", () => say(`waiting for ${name}`));
    worker.waitUntilReady().then(() => worker.isPaused() || say(`serving ${name}`), reject);

    if (signal.aborted) resolve();
    signal.addEventListener("abort", () => resolve(), { once: true });
  });
}

/** Makes this process a worker: it runs the tasks of every client of that Redis server. */
export async function serveCluster(url: string, options: ServeOptions): Promise<void> {
  const { executor = inProcess, onNotice, jobModules = [] } = options;
  const connection = await connect(url);
  const { redis, keys } = connection;
  const jobs = new ServedJobs(executor, new SharedCache(connection), jobModules.map(String));

  const work = async (queued: QueuedTask): Promise<void> => {
    const parsed = envelope.safeParse(queued.data);
    if (!parsed.success) return onNotice?.("a malformed task was dropped");
    const { release, run, task } = parsed.data;
    if (!(await redis.exists(keys.alive(run)))) return;
    const send = (reply: ReplyMessage): Promise<unknown> =>
      redis.eval(REPLY_IF_ALIVE, 2, keys.alive(run), keys.replies(run), encode(reply), KEY_SECONDS);
    try {
      await send({ task, output: await answer(jobs, release, queued) });
    } catch (error) {
      if (error instanceof DataGone) return;
      onNotice?.(`a task was refused: ${(error as Error).message}`);
      const packed = packError(isRefusal(error) ? explained("Redis refused a task's output", error) : error);
      await send("problem" in packed ? { task, ...packed } : { task, failure: String(error) });
    }
  };

  const take = async (queued: QueuedTask): Promise<void> => {
    const start = performance.now();
    await work(queued);
    // A task that blocked this thread has lost its lock, and would come round for ever. One that is locked stays.
    if (performance.now() - start > LOCK_MS / 2) await queued.remove().catch(() => {});
  };

  const worker = new Worker(QUEUE, take, {
    connection: redis,
    prefix: keys.prefix,
    // Clients read the number of threads from the name.
    name: `threads-${executor.concurrency}`,
    concurrency: executor.concurrency,
    lockDuration: LOCK_MS,
    stalledInterval: STALLED_CHECK_MS,
    maxStalledCount: Number.MAX_SAFE_INTEGER,
    runRetryDelay: STALLED_CHECK_MS,
  });
  try {
    await supervise(worker, connection, options);
  } finally {
    await withinMs(worker.close(redis.status !== "ready"), LEAVE_MS).catch(() => {});
    redis.removeAllListeners("close").disconnect();
  }
}
