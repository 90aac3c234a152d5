import { InputError } from "@atspeed/circuit";
import { Redis } from "ioredis";

const RETRY_MS = 250;
export const CONNECT_MS = 5000;

/** A server as it may be named in messages: without its user name and password. */
export function publicName(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed?.host || !["redis:", "rediss:"].includes(parsed.protocol)) {
    // The text is not repeated, since a password may stand anywhere in a malformed URL.
    const remedy =
      "Write redis://[[USER]:PASSWORD@]HOST[:PORT], or rediss:// for TLS, and percent-encode the password";
    throw new InputError("the Redis URL is malformed", remedy);
  }
  return `${parsed.protocol}//${parsed.host}`;
}

/** Fails at once if the server cannot be used. Once connected, it reconnects for as long as it is open. */
export async function connect(url: string): Promise<Redis> {
  const name = publicName(url);
  let hasConnected = false;
  let firstError: Error | undefined;
  let redis: Redis | undefined;
  try {
    redis = new Redis(url, {
      lazyConnect: true,
      connectTimeout: CONNECT_MS,
      maxRetriesPerRequest: null,
      retryStrategy: () => (hasConnected ? RETRY_MS : null),
    });
    redis.on("error", (error: Error) => (firstError ??= error));
    await withinMs(redis.connect(), CONNECT_MS);
    hasConnected = true;
    return redis;
  } catch (error) {
    redis?.disconnect();
    const { message, code } = (firstError ?? error) as NodeJS.ErrnoException;
    const cause = (message || String(code)).replace(/\.$/, "");
    throw new InputError(
      `cannot use Redis at ${name}: ${cause}`,
      "Check that it runs, and the URL and its password",
    );
  }
}

/** A command to a server that is down waits for it to return, which those who are leaving cannot do. */
export function withinMs<T>(work: Promise<T>, milliseconds: number): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("no answer")), milliseconds);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
