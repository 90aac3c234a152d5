import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { explainFileError } from "./errors.js";

const CHUNK_BYTES = 1 << 18;

function* rawChunks(file: string, onRead?: (fraction: number) => void): Generator<Uint8Array, void> {
  const descriptor = openSync(file, "r");
  try {
    const buffer = new Uint8Array(CHUNK_BYTES);
    // A pipe has no size.
    const total = Number(fstatSync(descriptor, { bigint: true }).size);
    for (let size = CHUNK_BYTES, done = 0; size === CHUNK_BYTES;) {
      // A pipe gives less than was asked for, and the first chunk must be enough to tell the format by.
      size = 0;
      for (let got = 1; got > 0 && size < CHUNK_BYTES; size += got) {
        got = readSync(descriptor, buffer, size, CHUNK_BYTES - size, null);
      }
      done += size;
      if (total > 0) onRead?.(Math.min(1, done / total));
      yield buffer.subarray(0, size);
    }
  } finally {
    closeSync(descriptor);
  }
}

/** A file of any size in chunks, unpacked if it is gzip. Each chunk is valid only until the next is drawn. */
export async function* streamInput(
  file: string,
  onRead?: (fraction: number) => void,
): AsyncGenerator<Uint8Array, void> {
  const chunks = rawChunks(file, onRead);
  try {
    const first = chunks.next().value ?? new Uint8Array();
    const all = function* (): Generator<Uint8Array, void> {
      yield first;
      yield* chunks;
    };
    if (first[0] !== 0x1f || first[1] !== 0x8b) return yield* all();
    const [{ pipeline }, { createGunzip }] = await Promise.all([import("node:stream"), import("node:zlib")]);
    const copies = function* (): Generator<Uint8Array, void> {
      for (const chunk of all()) yield chunk.slice();
    };
    // A failure anywhere in the pipeline surfaces in its last stream.
    yield* pipeline(
      copies(),
      createGunzip({ chunkSize: CHUNK_BYTES }),
      () => {},
    ) as AsyncIterable<Uint8Array>;
  } catch (error) {
    throw explainFileError(error, "read", file);
  } finally {
    chunks.return();
  }
}
