import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { Input, TestFile } from "@atspeed/flow";
import { explainFileError } from "@atspeed/runner/files";

/** A whole file, or an `InputError` that says why it cannot be read. */
function readInput(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (error) {
    throw explainFileError(error, "read", file);
  } finally {
    // While its last stat is that of a pipe, Node 20 does not follow links to packages.
    statSync("/");
  }
}

/** Well within the readers' own limit. */
const MOST_BYTES = 2 ** 28;

/**
 * A file's bytes, unpacked if that goes well: Node's zlib is several times as fast as the portable one in the readers.
 * Otherwise the readers get the file as it is, and say what is wrong with it.
 */
function readUnpacked(file: string): Uint8Array {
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

/** A file that is read when a job needs it. */
export function inputOf(file: string): Input {
  return { file, content: () => readUnpacked(file), findIncluded };
}

/** Looks beside the file that includes it, and then in the working folder. */
function findIncluded(name: string, from = ""): { file: string; content: Uint8Array } | undefined {
  const places = isAbsolute(name) ? [name] : [join(dirname(from), name), name];
  const file = places.find((place) => existsSync(place) && statSync(place).isFile());
  return file === undefined ? undefined : { file, content: readUnpacked(file) };
}

/** The same for a file of tests, which may be of any size. */
export function testsOf(file: string): TestFile {
  return {
    file,
    stream: (onRead) => streamInput(file, onRead),
    include: (name) => testsOf(isAbsolute(name) ? name : join(dirname(file), name)),
  };
}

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
