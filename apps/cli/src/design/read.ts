import { readInput } from "../frame/input.js";

/** Well within the readers' own limit. */
const MOST_BYTES = 2 ** 28;

/**
 * A file's bytes, unpacked if that goes well: Node's zlib is several times as fast as the portable one in the readers.
 * Otherwise the readers get the file as it is, and say what is wrong with it.
 */
export function readDesignFile(file: string): Uint8Array {
  const bytes = readInput(file);
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return process
      .getBuiltinModule("node:zlib")
      .gunzipSync(bytes, { maxOutputLength: MOST_BYTES, chunkSize: 2 ** 20 });
  } catch {
    return bytes;
  }
}
