import { decode, digest, encode } from "../codec.js";
import type { Connection } from "./connection.js";
import { KEY_SECONDS, type TaskMessage } from "./messages.js";

type Reference = TaskMessage["shared"];

/** A job's shared data on the client: how tasks refer to it, and the bytes of its parts by hash. */
export interface SharedParts {
  readonly reference: Reference;
  readonly parts: ReadonlyMap<string, Buffer>;
}

export function splitShared(shared: unknown): SharedParts {
  const parts = new Map<string, Buffer>();
  const add = (value: unknown): string => {
    const bytes = encode(value);
    const hash = digest(bytes);
    parts.set(hash, bytes);
    return hash;
  };
  const isRecord = shared instanceof Object && Object.getPrototypeOf(shared) === Object.prototype;
  return {
    reference: isRecord ? Object.entries(shared).map(([name, value]) => [name, add(value)]) : add(shared),
    parts,
  };
}

/** Sends the parts that Redis lacks, and keeps the others from expiring. */
export async function upload(
  { redis, keys }: Connection,
  run: string,
  { parts }: SharedParts,
): Promise<void> {
  const send = async ([hash, bytes]: [string, Buffer]): Promise<void> => {
    const key = keys.data(run, hash);
    if (!(await redis.expire(key, KEY_SECONDS))) await redis.set(key, bytes, "EX", KEY_SECONDS);
  };
  await Promise.all([...parts].map(send));
}

/** Redis no longer has the data: its run has ended, or Redis has restarted and the client will send it again. */
export class DataGone extends Error {}

const SHARED_FROM_BYTES = 1 << 16;

/** A worker's copies of shared data, by hash. */
export class SharedCache {
  readonly #parts = new Map<string, Promise<unknown>>();

  constructor(private readonly connection: Connection) {}

  async load(run: string, reference: Reference): Promise<unknown> {
    if (typeof reference === "string") return this.#part(run, reference);
    const values = await Promise.all(reference.map(([, hash]) => this.#part(run, hash)));
    return Object.fromEntries(reference.map(([name], at) => [name, values[at]]));
  }

  keepOnly(references: readonly Reference[]): void {
    const wanted = new Set(
      references.flatMap((parts) => (typeof parts === "string" ? parts : parts.map(([, hash]) => hash))),
    );
    for (const hash of this.#parts.keys()) if (!wanted.has(hash)) this.#parts.delete(hash);
  }

  #part(run: string, hash: string): Promise<unknown> {
    const part = this.#parts.get(hash) ?? this.#fetch(run, hash);
    this.#parts.set(hash, part);
    part.catch(() => this.#parts.delete(hash));
    return part;
  }

  async #fetch(run: string, hash: string): Promise<unknown> {
    const { redis, keys } = this.connection;
    const bytes = await redis.getBuffer(keys.data(run, hash));
    if (!bytes) throw new DataGone();
    if (digest(bytes) !== hash) throw new Error("the shared data does not match its hash");
    return decode(bytes, SHARED_FROM_BYTES);
  }
}
