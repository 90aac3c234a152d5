import { setFlagsFromString } from "node:v8";
import { ThreadPool } from "@atspeed/runner";
import type { Executor } from "@atspeed/tasks";
import { warn } from "../frame/terminal.js";
import type { Invocation } from "./invocation.js";

export interface RunFlags {
  readonly jobs?: number;
  readonly timeLimit?: number;
  readonly redis?: string;
  readonly checkpoint?: string;
  /** Set along with `checkpoint`. */
  readonly invocation?: Invocation;
  /** Set by a command whose work is often too short for a second thread: see `ThreadPoolOptions`. */
  readonly aloneMs?: number;
}

/** The URL with the password of ATSPEED_REDIS_PASSWORD, which unlike an argument is hidden from other users. */
export function redisUrl(given: string): string {
  const password = process.env.ATSPEED_REDIS_PASSWORD;
  if (!password || !URL.canParse(given)) return given;
  const url = new URL(given);
  url.password ||= encodeURIComponent(password);
  return url.href;
}

async function start({
  redis,
  jobs,
  aloneMs,
}: RunFlags): Promise<Executor & { close(): void | Promise<void> }> {
  if (redis === undefined) return new ThreadPool({ concurrency: jobs, aloneMs, onWarning: warn });
  const { Cluster } = await import("@atspeed/runner/cluster");
  return Cluster.connect(redisUrl(redis), { onWarning: warn });
}

/** Gives `work` the threads or the cluster that the flags ask for, behind a checkpoint if they name one. */
export async function withExecutor<T>(flags: RunFlags, work: (executor: Executor) => Promise<T>): Promise<T> {
  // Each thread compiles the engines for itself, on cores that are busy. Less inlining makes that much quicker, and
  // the code no slower.
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=300");
  const executor = await start(flags);
  try {
    if (flags.checkpoint === undefined || !flags.invocation) return await work(executor);
    const { checkpointed } = await import("./checkpoint.js");
    return await work(await checkpointed(executor, flags.checkpoint, flags.invocation));
  } finally {
    await executor.close();
  }
}
