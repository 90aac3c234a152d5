// Task data as bytes. Equal data gives equal bytes, so that a hash can stand for it, which Node's own
// serialiser does not promise. Checkpoints hold this form: add tags, but never change one.
//
// Layout: the length of a JSON text (4 bytes, little-endian), that text, then the bytes of the typed arrays in
// order of appearance. In the JSON every value but a string, boolean, null or ordinary number is a tagged list.
import { createHash } from "node:crypto";

const ARRAYS = {
  ...{ Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array },
  ...{ Float32Array, Float64Array, BigInt64Array, BigUint64Array },
};
type ArrayTag = keyof typeof ARRAYS;
const ARRAY_TAGS = Object.keys(ARRAYS) as ArrayTag[];

function toTree(value: unknown, arrays: Uint8Array[]): unknown {
  if (typeof value === "number") {
    if (Object.is(value, -0)) return ["number", "-0"];
    return Number.isFinite(value) ? value : ["number", String(value)];
  }
  if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
  if (typeof value === "bigint") return ["bigint", String(value)];
  if (value === undefined) return ["undefined"];
  const each = (items: Iterable<unknown>): unknown[] => Array.from(items, (item) => toTree(item, arrays));
  if (Array.isArray(value)) return ["list", each(value)];
  if (value instanceof Set) return ["set", each(value)];
  if (value instanceof Map) return ["map", Array.from(value, each)];
  const tag = ARRAY_TAGS.find((name) => value instanceof ARRAYS[name]);
  if (tag && ArrayBuffer.isView(value)) {
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return [tag, value.byteLength];
  }
  if (typeof value !== "object") throw new TypeError(`a task cannot carry a ${typeof value}`);
  return ["object", Object.entries(value).map(each)];
}

export function encode(value: unknown): Buffer {
  const arrays: Uint8Array[] = [];
  const text = Buffer.from(JSON.stringify(toTree(value, arrays)));
  const length = Buffer.alloc(4);
  length.writeUInt32LE(text.length);
  return Buffer.concat([length, text, ...arrays]);
}

/**
 * Builds only plain data, whatever the bytes are, and throws if they are not of this form. Arrays of at least
 * `sharedFromBytes` go in shared memory, so that threads take them without a copy.
 */
export function decode(bytes: Buffer, sharedFromBytes = Infinity): unknown {
  let position = 4 + bytes.readUInt32LE();
  const fromTree = (tree: unknown): unknown => {
    if (typeof tree !== "object" || tree === null) return tree;
    const [tag, content] = tree as [string, never];
    const each = (items: unknown[]): unknown[] => items.map(fromTree);
    const entries = (): [PropertyKey, unknown][] =>
      (content as unknown[][]).map(each) as [PropertyKey, unknown][];
    if (tag === "number") return Number(content);
    if (tag === "bigint") return BigInt(content);
    if (tag === "undefined") return undefined;
    if (tag === "list") return each(content);
    if (tag === "set") return new Set(each(content));
    if (tag === "map") return new Map(entries());
    if (tag === "object") return Object.fromEntries(entries());
    const size: number = content;
    const fits = Number.isInteger(size) && size >= 0 && position + size <= bytes.length;
    if (!Object.hasOwn(ARRAYS, tag) || !fits) throw new RangeError("the data is damaged");
    const memory = size >= sharedFromBytes ? new SharedArrayBuffer(size) : new ArrayBuffer(size);
    bytes.copy(new Uint8Array(memory), 0, position, (position += size));
    return new ARRAYS[tag as ArrayTag](memory as ArrayBuffer);
  };
  const value = fromTree(JSON.parse(bytes.toString("utf8", 4, position)));
  if (position !== bytes.length) throw new RangeError("the data is damaged");
  return value;
}

/** SHA-256, in hexadecimal. */
export function digest(...parts: readonly (Uint8Array | string)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");
}
