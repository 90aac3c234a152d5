import { z } from "zod";
import { version } from "../../package.json";

/** A client and a worker must be the same release: any other might decide a task differently. */
export const RELEASE: string = version;

/** All runs share one BullMQ queue. What else a run keeps in Redis is under its own id, and expires. */
export const QUEUE = "tasks";
export const KEY_SECONDS = 300;

export interface Keys {
  readonly prefix: string;
  /** Written to see whether the server takes writes. */
  readonly probe: string;
  /** Exists while the client wants results. */
  alive(run: string): string;
  replies(run: string): string;
  data(run: string, hash: string): string;
}

/** In cluster mode the keys of one command must share a slot, which a tag in braces sees to. */
export function keysFor(isClusterMode: boolean): Keys {
  const prefix = isClusterMode ? "atspeed:{all}" : "atspeed";
  return {
    prefix,
    probe: `${prefix}:probe`,
    alive: (run) => `${prefix}:run:${run}:alive`,
    replies: (run) => `${prefix}:run:${run}:replies`,
    data: (run, hash) => `${prefix}:run:${run}:data:${hash}`,
  };
}

const hash = z.string().regex(/^[0-9a-f]{64}$/);

/** What every release puts in a task, so that a worker can refuse one that it does not understand. */
export const envelope = z.object({ release: z.string(), run: z.uuid(), task: z.int() });

export const taskMessage = envelope.extend({
  job: z.string(),
  /** The shared data, by the hashes of its parts: whole, or field by field so that jobs share a circuit. */
  shared: z.union([hash, z.array(z.tuple([z.string(), hash]))]),
  input: z.base64(),
  inputHash: hash,
});
export type TaskMessage = z.infer<typeof taskMessage>;

const place = z.object({ file: z.string().optional(), line: z.number().optional() });

export const replyMessage = z.union([
  z.object({ task: z.int(), problem: z.string(), remedy: z.string(), place }),
  z.object({ task: z.int(), failure: z.string() }),
  z.object({ task: z.int(), output: z.unknown() }),
]);
export type ReplyMessage = z.infer<typeof replyMessage>;
