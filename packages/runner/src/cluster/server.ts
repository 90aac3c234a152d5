import { InputError } from "@atspeed/circuit";
import { type Executor, inProcess, type OpenJob } from "@atspeed/tasks";
import { type Job as QueuedTask, Worker } from "bullmq";
import { decode, digest, encode } from "../codec.js";
import { findJob, type OwnJobs } from "../find-job.js";
import { packError } from "../protocol.js";
import { connect, publicName, withinMs } from "./connection.js";
import {
  envelope,
  KEY_SECONDS,
  keys,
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

async function answer(jobs: ServedJobs, release: string, data: unknown): Promise<unknown> {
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

/** Makes this process a worker: it runs the tasks of every client of that Redis server. */
export async function serveCluster(url: string, options: ServeOptions): Promise<void> {
  const { executor = inProcess, signal, onNotice, jobModules = [] } = options;
  const redis = await connect(url);
  const jobs = new ServedJobs(executor, new SharedCache(redis), jobModules.map(String));

  const work = async ({ data }: { data: unknown }): Promise<void> => {
    const parsed = envelope.safeParse(data);
    if (!parsed.success) return onNotice?.("a malformed task was dropped");
    const { release, run, task } = parsed.data;
    if (!(await redis.exists(keys.alive(run)))) return;
    const send = (reply: ReplyMessage): Promise<unknown> =>
      redis.eval(REPLY_IF_ALIVE, 2, keys.alive(run), keys.replies(run), encode(reply), KEY_SECONDS);
    try {
      await send({ task, output: await answer(jobs, release, data) });
    } catch (error) {
      if (error instanceof DataGone) return;
      onNotice?.(`a task was refused: ${(error as Error).message}`);
      const packed = packError(error);
      await send("problem" in packed ? { task, ...packed } : { task, failure: String(error) });
    }
  };

  const take = async (queued: QueuedTask): Promise<void> => {
    const start = performance.now();
    await work(queued);
    // A task that blocked this thread has lost its lock, and would come round for ever. One that is locked stays.
    if (performance.now() - start > LOCK_MS / 2) await queued.remove().catch(() => {});
  };

  const worker = new Worker(QUEUE.name, take, {
    connection: redis,
    prefix: QUEUE.prefix,
    // Clients read the number of threads from the name.
    name: `threads-${executor.concurrency}`,
    concurrency: executor.concurrency,
    lockDuration: LOCK_MS,
    stalledInterval: STALLED_CHECK_MS,
    maxStalledCount: Number.MAX_SAFE_INTEGER,
    runRetryDelay: STALLED_CHECK_MS,
  }).on("error", () => {});
  let isUp = false;
  const report = (up: boolean): void => {
    if (up !== isUp && !signal.aborted) onNotice?.(`${up ? "serving" : "waiting for"} ${publicName(url)}`);
    isUp = up;
  };
  redis.on("ready", () => report(true)).on("close", () => report(false));
  await worker.waitUntilReady();
  report(true);

  if (!signal.aborted) await new Promise((stop) => signal.addEventListener("abort", stop, { once: true }));
  await withinMs(worker.close(!isUp), LEAVE_MS).catch(() => {});
  redis.disconnect();
}
