import { InputError } from "@atspeed/circuit";
import { Redis, type RedisOptions } from "ioredis";
import { atHost, parseAddress } from "./address.js";
import { type Keys, keysFor } from "./messages.js";

const RETRY_MS = 250;
export const CONNECT_MS = 5000;

export interface Connection {
  readonly redis: Redis;
  /** The server, as messages may name it. */
  readonly name: string;
  readonly keys: Keys;
}

/** By what a server's answer says. */
const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/\bOOM\b/, "Raise its maxmemory, or free some of its keys"],
  [/\bREADONLY\b/, "Give the address of its primary"],
  [/\bMISCONF\b/, "Free its disk, or turn its persistence off"],
  [/\bNOPERM\b/, "Allow the user the keys atspeed:*, scripts, INFO and CLIENT LIST"],
  [/\b(MOVED|ASK)\b/, "The cluster has moved atspeed's keys to another node, so start again"],
  [/\bCLUSTERDOWN\b/, "Check that every slot of the cluster is served"],
  [/DB index|SELECT is not allowed/, "Give a database that it has, or none"],
];

/** Whether the server has answered, and said no. One that is loading, or has lost a script, soon says yes. */
export function isRefusal(error: unknown): error is Error {
  return error instanceof Error && error.name === "ReplyError" && !/^(LOADING|NOSCRIPT)/.test(error.message);
}

/** `what` could not be done, for the cause that the server or the socket gave. */
export function explained(what: string, error: unknown): InputError {
  const { message, code } = error as NodeJS.ErrnoException;
  // Of an unknown command, such as a renamed AUTH, Redis repeats the arguments.
  const cause = (message || String(code)).replace(/(,? with args beginning with.*|\.? script: .*|\.)$/s, "");
  const [, remedy = "Check that it runs, and the URL and its password"] =
    REMEDIES.find(([pattern]) => pattern.test(cause)) ?? [];
  return new InputError(`${what}: ${cause}`, remedy);
}

/** Throws the refusal of a server that takes no work: a replica, or one that is full. */
export async function probe({ redis, keys }: Omit<Connection, "name">): Promise<void> {
  await redis.set(keys.probe, 1, "PX", 1);
}

async function open(options: RedisOptions): Promise<Omit<Connection, "name">> {
  let hasConnected = false;
  let firstError: Error | undefined;
  const redis = new Redis({
    ...options,
    lazyConnect: true,
    connectTimeout: CONNECT_MS,
    maxRetriesPerRequest: null,
    retryStrategy: () => (hasConnected ? RETRY_MS : null),
  });
  redis.on("error", (error: Error) => (firstError ??= error));

  const prepare = async (): Promise<Keys> => {
    await redis.connect();
    // ioredis only mentions a database that the server lacks, and goes on in database 0.
    if (options.db) await redis.select(options.db);
    const keys = keysFor((await redis.info("cluster")).includes("cluster_enabled:1"));
    await probe({ redis, keys });
    return keys;
  };
  try {
    const keys = await withinMs(prepare(), CONNECT_MS);
    hasConnected = true;
    return { redis, keys };
  } catch (error) {
    redis.disconnect();
    throw firstError ?? error;
  }
}

/** Fails at once if the server cannot be used. Once connected, it reconnects for as long as it is open. */
export async function connect(url: string): Promise<Connection> {
  const { name, options } = parseAddress(url);
  // In a Redis cluster all our keys are in one slot, and any node says which node has it.
  const atOwner = (error: Error): ReturnType<typeof open> => {
    const [, host, port] = /^MOVED \d+ (.*):(\d+)$/.exec(error.message) ?? [];
    if (port === undefined) throw error;
    return open(atHost(options, host || options.host!, Number(port)));
  };

  try {
    return { ...(await open(options).catch(atOwner)), name };
  } catch (error) {
    throw explained(`cannot use Redis at ${name}`, error);
  }
}

/** A command to a server that is down waits for it to return, which those who are leaving cannot do. */
export function withinMs<T>(work: Promise<T>, milliseconds: number): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("no answer")), milliseconds);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
