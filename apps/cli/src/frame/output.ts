import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "@atspeed/circuit";
import { explainFileError } from "./file-errors.js";

type Content = string | Uint8Array | Iterable<string | Uint8Array>;

const BATCH_BYTES = 1 << 20;

/** The file that a write would reach, through any links, and what is there now. */
function destinationOf(file: string): { path: string; existing?: fs.Stats } {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  if (existing) return { path: existing.isFile() ? fs.realpathSync(file) : file, existing };
  return { path: resolve(file) };
}

/**
 * Refuses, before a long run, an output that could not be written or that would replace an input or another
 * output.
 */
export function checkDestinations(outputs: readonly string[], inputs: readonly string[]): void {
  const taken = new Map<string, string>();
  for (const file of inputs) if (file && fs.existsSync(file)) taken.set(destinationOf(file).path, "an input");
  for (const file of outputs) {
    try {
      const { path, existing } = destinationOf(file);
      if (existing?.isDirectory() || /(^|[\\/])$/.test(file)) {
        throw new InputError("cannot write the file: the name is that of a folder", "Name a file", { file });
      }
      if (existing) fs.accessSync(path, fs.constants.W_OK);
      if (existing && !existing.isFile()) continue;
      const use = taken.get(path);
      if (use)
        throw new InputError(`the output would replace ${use} of this command`, "Choose another name", {
          file,
        });
      taken.set(path, "another output");
      // Only making a file shows for certain that the folder takes one.
      const probe = temporaryBeside(path);
      fs.writeFileSync(probe, "", { flag: "wx" });
      fs.rmSync(probe);
    } catch (error) {
      throw explainFileError(error, "write", file);
    }
  }
}

function temporaryBeside(path: string): string {
  return join(dirname(path), `.atspeed-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

function* batches(content: Content): Generator<Uint8Array, void> {
  let pieces: Uint8Array[] = [];
  let size = 0;
  for (const piece of typeof content === "string" || content instanceof Uint8Array ? [content] : content) {
    if (size >= BATCH_BYTES) {
      yield Buffer.concat(pieces);
      [pieces, size] = [[], 0];
    }
    const bytes = typeof piece === "string" ? Buffer.from(piece) : piece;
    pieces.push(bytes);
    size += bytes.length;
  }
  yield Buffer.concat(pieces);
}

/**
 * Writes a file whole or not at all: the content goes to a temporary file, which then takes the name. A name that
 * ends in `.gz` gets gzip. A device or pipe is written directly.
 */
export function writeOutput(file: string, content: Content): void {
  let temporary: string | undefined;
  try {
    const { path, existing } = destinationOf(file);
    // Where the shell has sent standard output to a file, that file is added to, not replaced.
    if (file === "/dev/stdout" && existing?.isFile()) {
      for (const batch of batches(content)) fs.writeFileSync(process.stdout.fd, batch);
      return;
    }
    if (!existing || existing.isFile()) temporary = temporaryBeside(path);
    const descriptor = temporary ? fs.openSync(temporary, "wx") : fs.openSync(path, "w");
    try {
      if (temporary && existing) fs.fchmodSync(descriptor, existing.mode);
      // Gzip members that follow one another are one gzip file.
      for (const batch of batches(content))
        fs.writeFileSync(
          descriptor,
          /\.gz$/i.test(file) ? process.getBuiltinModule("node:zlib").gzipSync(batch) : batch,
        );
      if (temporary) fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    if (temporary) fs.renameSync(temporary, path);
  } catch (error) {
    if (temporary) fs.rmSync(temporary, { force: true });
    throw explainFileError(error, "write", file);
  }
}
