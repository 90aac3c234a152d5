// Redis is a conveyor, not a record. The client keeps every unfinished task and offers it again now and then,
// and tasks are pure, so a task that is lost, or is run twice, changes nothing but the time.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@atspeed/circuit";
import type { Executor, Job, OpenJob } from "@atspeed/tasks";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { decode, digest, encode } from "../codec.js";
import { connect, CONNECT_MS, type Connection, explained, isRefusal, withinMs } from "./connection.js";
import { KEY_SECONDS, QUEUE, RELEASE, replyMessage, type TaskMessage } from "./messages.js";
import { type SharedParts, splitShared, upload } from "./shared-data.js";
import { type ClusterOptions, StallWatch } from "./stall-watch.js";

interface Pending {
  readonly message: TaskMessage;
  readonly owner: SharedParts;
  /** How often it was found gone from Redis without a reply. */
  losses: number;
  resolve(output: never): void;
  reject(error: unknown): void;
}

const CHECK_MS = 1000;
const CHECKS_BETWEEN_OFFERS = 10;
/** Counted in checks and not in time, so that a client that was busy computing does not blame the server. */
const MOST_SILENT_CHECKS = 4;
/** A server may be full for a moment, until a large reply has been taken. */
const MOST_REFUSED_CHECKS = 3;
const MOST_LOSSES = 5;
const LEAVE_MS = 1000;
const REPLIES_AT_ONCE = 256;
const ignore = (): void => {};

/** Runs jobs on the workers of one Redis server. Close it when the run is over. */
export class Cluster implements Executor {
  /** The threads of the workers that were there when last counted. */
  concurrency = 1;
  readonly #run = randomUUID();
  readonly #connection: Connection;
  readonly #redis: Redis;
  readonly #replies: Redis;
  readonly #queue: Queue<TaskMessage>;
  readonly #watch: StallWatch;
  readonly #timer: NodeJS.Timeout;
  readonly #pending = new Map<number, Pending>();
  readonly #openJobs = new Set<SharedParts>();
  readonly #uploaded = new Set<string>();
  #nextTask = 0;
  #checksUntilOffer = CHECKS_BETWEEN_OFFERS;
  #isOffering = false;
  #refusedChecks = 0;
  #silentChecks = 0;
  #workers = 0;
  #closed = false;

  static async connect(url: string, options: ClusterOptions = {}): Promise<Cluster> {
    const connection = await connect(url);
    const cluster = new Cluster(connection, new StallWatch(connection.name, options));
    try {
      await withinMs(Promise.all([cluster.#offerAgain(), cluster.#countWorkers()]), CONNECT_MS);
    } catch (error) {
      await cluster.close();
      throw explained(`cannot use Redis at ${connection.name}`, error);
    }
    cluster.#check();
    return cluster;
  }

  private constructor(connection: Connection, watch: StallWatch) {
    const { redis, keys } = (this.#connection = connection);
    this.#redis = redis.on("ready", () => void this.#offerAgain().catch(ignore));
    this.#replies = redis.duplicate().on("error", ignore);
    this.#watch = watch;
    this.#queue = new Queue<TaskMessage>(QUEUE, {
      connection: redis,
      prefix: keys.prefix,
      streams: { events: { maxLen: 1 } },
      // A task that was cut off with its worker comes round again by itself, so no failure needs keeping.
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    }).on("error", ignore);
    this.#timer = setInterval(() => this.#check(), CHECK_MS);
    void this.#collectReplies();
  }

  open<Shared, Input, Output>(job: Job<Shared, Input, Output>, shared: Shared): OpenJob<Input, Output> {
    const owner = splitShared(shared);
    this.#openJobs.add(owner);
    for (const hash of owner.parts.keys()) this.#uploaded.add(this.#connection.keys.data(this.#run, hash));
    const uploaded = upload(this.#connection, this.#run, owner);
    uploaded.catch(ignore);
    const common = { release: RELEASE, run: this.#run, job: job.name, shared: owner.reference };
    return {
      run: (input) =>
        new Promise((resolve, reject) => {
          if (!this.#openJobs.has(owner)) return;
          const bytes = encode(input);
          const message = {
            ...common,
            task: this.#nextTask++,
            input: bytes.toString("base64"),
            inputHash: digest(bytes),
          };
          this.#pending.set(message.task, { message, owner, losses: 0, resolve, reject });
          uploaded.then(() => this.#offer([message])).catch((error: Error) => this.#onRefusal(error));
        }),
      close: () => {
        this.#openJobs.delete(owner);
        void this.#withdraw((pending) => pending.owner === owner);
      },
    };
  }

  /** Drops the pending tasks and removes the run's keys. If Redis is down, they expire. */
  async close(): Promise<void> {
    this.#closed = true;
    this.#openJobs.clear();
    clearInterval(this.#timer);
    const { keys } = this.#connection;
    const own = [keys.alive(this.#run), keys.replies(this.#run), ...this.#uploaded];
    const removed = Promise.allSettled([this.#withdraw(() => true), this.#redis.unlink(own)]);
    await withinMs(
      removed.then(() => this.#queue.close()),
      LEAVE_MS,
    ).catch(ignore);
    for (const connection of [this.#redis, this.#replies]) connection.disconnect();
  }

  /** Under its own id, a task that is still queued or running is not added twice. */
  #idOf({ task }: TaskMessage): string {
    return `${this.#run}-${task}`;
  }

  async #offer(messages: readonly TaskMessage[]): Promise<void> {
    const wanted = messages.filter(({ task }) => this.#pending.has(task));
    await this.#queue.addBulk(
      wanted.map((data) => ({ name: data.job, data, opts: { jobId: this.#idOf(data) } })),
    );
  }

  async #keepAlive(): Promise<void> {
    await this.#redis.set(this.#connection.keys.alive(this.#run), 1, "EX", KEY_SECONDS);
    this.#refusedChecks = 0;
  }

  /** A task that vanishes again and again, because keys are evicted or its output is refused, will never finish. */
  async #offerLost(): Promise<void> {
    const pending = [...this.#pending.values()];
    const areThere = await Promise.all(
      pending.map(({ message }) => this.#redis.exists(this.#queue.toKey(this.#idOf(message)))),
    );
    const lost = pending.filter(({ message }, at) => !areThere[at] && this.#pending.has(message.task));
    this.#checksUntilOffer = lost.length > 0 ? 1 : CHECKS_BETWEEN_OFFERS;
    for (const task of lost) task.losses++;

    if (lost.every(({ losses }) => losses < MOST_LOSSES)) return this.#offerAgain();
    this.#failAll(
      new InputError(
        `a task has vanished ${MOST_LOSSES} times from Redis at ${this.#connection.name}, without a result`,
        "Set its maxmemory-policy to noeviction, give it more memory, and read what the workers say",
      ),
    );
  }

  async #offerAgain(): Promise<void> {
    if (this.#closed) return;
    await this.#keepAlive();
    for (const shared of this.#openJobs) await upload(this.#connection, this.#run, shared);
    await this.#offer(Array.from(this.#pending.values(), ({ message }) => message));
  }

  async #withdraw(isDropped: (pending: Pending) => boolean): Promise<void> {
    const dropped = [...this.#pending.values()].filter(isDropped);
    for (const { message } of dropped) this.#pending.delete(message.task);
    await Promise.allSettled(dropped.map(({ message }) => this.#queue.remove(this.#idOf(message))));
  }

  /** An answer such as "out of memory" ends the run. A lost connection does not: see `#check`. */
  #onRefusal(error: Error): void {
    if (isRefusal(error)) this.#failAll(explained("Redis refused a task", error));
  }

  #failAll(error: Error): void {
    for (const pending of this.#pending.values()) pending.reject(error);
    void this.#withdraw(() => true);
  }

  async #countWorkers(): Promise<void> {
    const clients = await this.#queue.getWorkers();
    // Redis lists the clients of all its databases.
    const workers = clients.filter(({ db }) => Number(db) === (this.#redis.options.db ?? 0));
    const threads = workers.map(({ rawname = "" }) => Number(/threads-(\d+)$/.exec(rawname)?.[1] ?? 1));
    this.concurrency = Math.max(
      1,
      threads.reduce((sum, count) => sum + count, 0),
    );
    this.#workers = workers.length;
    this.#silentChecks = 0;
  }

  /** It waits for nothing, since a server that is frozen or cut off neither answers nor closes the connection. */
  #check(): void {
    const isUp = this.#redis.status === "ready";
    const answers = isUp && this.#silentChecks++ < MOST_SILENT_CHECKS;
    const failure = this.#watch.observe(answers ? this.#workers : undefined, CHECK_MS);
    if (failure) this.#failAll(failure);
    if (isUp) this.#countWorkers().catch(ignore);
    if (!answers) return;

    // Once all tasks are queued, only the workers write, and they cannot tell us that they are refused.
    this.#keepAlive().catch((error: Error) => {
      if (++this.#refusedChecks >= MOST_REFUSED_CHECKS) this.#onRefusal(error);
    });
    if (--this.#checksUntilOffer > 0 || this.#isOffering) return;
    this.#isOffering = true;
    void this.#offerLost()
      .catch(ignore)
      .finally(() => (this.#isOffering = false));
  }

  async #collectReplies(): Promise<void> {
    const key = this.#connection.keys.replies(this.#run);
    while (!this.#closed) {
      const first = await this.#replies
        .blpopBuffer(key, 1)
        .catch(() => sleep(CHECK_MS, null, { ref: false }));
      if (!first) continue;
      const rest = await this.#replies.lpopBuffer(key, REPLIES_AT_ONCE).catch(() => null);
      for (const bytes of [first[1], ...(rest ?? [])]) this.#settle(bytes);
    }
  }

  #settle(bytes: Buffer): void {
    try {
      const reply = replyMessage.parse(decode(bytes));
      const pending = this.#pending.get(reply.task);
      this.#pending.delete(reply.task);
      if ("problem" in reply) pending?.reject(new InputError(reply.problem, reply.remedy, reply.place));
      else if ("failure" in reply) pending?.reject(new Error(`a worker failed: ${reply.failure}`));
      else pending?.resolve(reply.output as never);
    } catch {
      this.#failAll(new InputError("a worker's reply is malformed", "Run the same atspeed on every machine"));
    }
  }
}
