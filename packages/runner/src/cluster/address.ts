// A Redis URL is parsed once, here, so that what is checked and named in messages is what is connected to.
import { isIP } from "node:net";
import { InputError } from "@atspeed/circuit";
import type { RedisOptions } from "ioredis";

interface Address {
  /** For messages: it has neither the user name nor the password. */
  readonly name: string;
  readonly options: RedisOptions;
}

const DEFAULT_PORT = 6379;
const PARAMETERS = ["db", "username", "password", "family"];

/** The text is not repeated, since a password may stand anywhere in a malformed URL. */
function malformed(problem = ""): InputError {
  return new InputError(
    `the Redis URL is malformed${problem && `: ${problem}`}`,
    "Write redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS, and percent-encode the password",
  );
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw malformed();
  }
}

/** The same user and database on another host. TLS names the host, since a proxy may serve several on one address. */
export function atHost(options: RedisOptions, host: string, port: number): RedisOptions {
  return { ...options, host, port, tls: options.tls && (isIP(host) ? {} : { servername: host }) };
}

export function parseAddress(text: string): Address {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url?.hostname || !["redis:", "rediss:"].includes(url.protocol)) throw malformed();
  // An "@" after the host means that a "/", "?" or "#" of the password has ended the host early.
  if (url.hash || url.pathname.includes("@")) throw malformed();

  const { searchParams } = url;
  if ([...searchParams.keys()].some((name) => !PARAMETERS.includes(name)))
    throw malformed(`its parameters may only be ${PARAMETERS.join(", ")}`);
  const database = url.pathname.replace(/^\/|\/$/g, "") || (searchParams.get("db") ?? "0");
  if (!/^\d{1,9}$/.test(database)) throw malformed("its database is not a number");

  const options: RedisOptions = {
    username: decoded(url.username) || (searchParams.get("username") ?? undefined),
    password: decoded(url.password) || (searchParams.get("password") ?? undefined),
    db: Number(database),
    family: Number(searchParams.get("family")) || 0,
    tls: url.protocol === "rediss:" ? {} : undefined,
  };
  const host = url.hostname.replace(/^\[|\]$/g, "");
  return {
    name: `${url.protocol}//${url.host}`,
    options: atHost(options, host, Number(url.port || DEFAULT_PORT)),
  };
}
