import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { Input, TestFile } from "@atspeed/flow";
import { explainFileError, streamInput } from "@atspeed/runner/files";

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
