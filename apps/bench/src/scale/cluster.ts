import { Cluster, serveCluster } from "@atspeed/runner/cluster";
import { type Executor, inProcess, type Job, runInOrder } from "@atspeed/tasks";
import type { Context } from "../context.js";
import type { Row } from "../suite.js";
import { noted } from "./goal.js";
import { localRedis } from "./local-redis.js";
import { measured } from "./peak-memory.js";

const PROJECTED_WORKERS = [16, 32, 128];

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Runs `work` with a Redis server of its own, and this process as the only worker. */
async function* withWorker(
  context: Context,
  executor: Executor,
  work: (url: string) => AsyncIterable<Row>,
): AsyncIterable<Row> {
  const redis = await localRedis(context.settings.scratch);
  const stop = new AbortController();
  const served = serveCluster(redis.url, { executor, signal: stop.signal });
  try {
    yield* work(redis.url);
  } finally {
    stop.abort();
    await served.finally(() => redis.stop());
  }
}

/** Tasks that do nothing, so that all the time goes into carrying them. */
export function costPerTask(context: Context): AsyncIterable<Row> {
  const echo: Executor = {
    concurrency: 16,
    open: () => ({ run: (input) => Promise.resolve(input as never), close() {} }),
  };
  // A worker takes only the names of real jobs. Its executor is what makes this one an echo.
  const job: Job<null, Uint8Array, Uint8Array> = { name: "atpg-pdf/decide", prepare: () => (input) => input };
  return withWorker(context, echo, async function* (url) {
    const executor = await Cluster.connect(url);
    const inputs = Array.from({ length: context.settings.full ? 5000 : 300 }, () => new Uint8Array(1024));
    try {
      for (const window of [128, 1]) {
        const [start, cpuStart] = [performance.now(), cpuSeconds()];
        const outputs: Uint8Array[] = [];
        for await (const output of runInOrder(job, null, inputs, { executor, window })) outputs.push(output);
        const tasks = outputs.length;
        const item = `1 KB each way, ${window} at a time`;
        yield noted(item, "CPU ms a task, client and worker", (1000 * (cpuSeconds() - cpuStart)) / tasks);
        yield noted(item, "wall ms a task", (performance.now() - start) / tasks);
      }
    } finally {
      await executor.close();
    }
  });
}

export async function* serialShare(context: Context): AsyncIterable<Row> {
  const runs = context.settings.full
    ? [
        ["c1908", "classify"],
        ["b15", "classify", "--model", "transition", "--launch", "capture"],
        ["b15", "atpg", "--model", "transition", "--launch", "capture"],
      ]
    : [["s1423", "classify"]];
  for (const [name, ...command] of runs)
    yield* clientShare(context, `${name}, ${command.join(" ")}`, [...command, await context.benchFile(name)]);
}

/** Whatever the client's process computes is serial: reading, merging, dropping faults, talking to Redis. */
export async function* clientShare(
  context: Context,
  item: string,
  args: readonly string[],
): AsyncIterable<Row> {
  let tasks = 0;
  const counting: Executor = {
    concurrency: 1,
    open(job, shared) {
      const opened = inProcess.open(job, shared);
      return { run: (input) => (tasks++, opened.run(input)), close: () => opened.close() };
    },
  };
  yield* withWorker(context, counting, async function* (url) {
    const cpuBefore = cpuSeconds();
    const client = await measured(context, [...args, "--redis", url]);
    const total = client.cpuSeconds + cpuSeconds() - cpuBefore;
    const share = client.cpuSeconds / total;
    yield noted(item, "CPU seconds", total, `${tasks} tasks`);
    yield noted(item, "the client's share, %", 100 * share);
    for (const workers of PROJECTED_WORKERS) {
      const why = "a projection by Amdahl's law, not a measurement";
      yield noted(item, `speed with ${workers} workers`, 1 / (share + (1 - share) / workers), why);
    }
  });
}
