import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "@atspeed/circuit";
import { explainFileError } from "./errors.js";

export type FileContent = string | Uint8Array | Iterable<string | Uint8Array>;

const BATCH_BYTES = 1 << 20;

/** The file that a write would reach, through any links, and what is there now. */
function destinationOf(file: string): { path: string; existing?: fs.BigIntStats } {
  // After a plain stat of a pipe, Node 20 stops following links to packages. One with `bigint` has its own buffer.
  const existing = fs.statSync(file, { throwIfNoEntry: false, bigint: true });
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

function* batches(content: FileContent): Generator<Uint8Array, void> {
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

/** A pipe that another program has made non-blocking takes only so much at a time. */
function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(descriptor, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

function* writeBatches(descriptor: number, file: string, content: FileContent): Generator<void, void> {
  const isGzip = /\.gz$/i.test(file);
  for (const batch of batches(content)) {
    // Gzip members that follow one another are one gzip file.
    writeAll(descriptor, isGzip ? process.getBuiltinModule("node:zlib").gzipSync(batch) : batch);
    yield;
  }
}

function* replacing(
  path: string,
  mode: bigint | undefined,
  write: (descriptor: number) => Generator<void, void>,
): Generator<void, void> {
  const temporary = temporaryBeside(path);
  const descriptor = fs.openSync(temporary, "wx");
  const remove = (): void => fs.rmSync(temporary, { force: true });
  process.once("exit", remove);
  try {
    try {
      if (mode !== undefined) fs.fchmodSync(descriptor, Number(mode));
      yield* write(descriptor);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, path);
  } finally {
    process.off("exit", remove);
    remove();
  }
}

/** `writeWhole` in steps of about a megabyte, for a caller that has other things to answer meanwhile. */
export function* writingWhole(file: string, content: FileContent): Generator<void, void> {
  const write = (descriptor: number): Generator<void, void> => writeBatches(descriptor, file, content);
  try {
    const { path, existing } = destinationOf(file);
    // Where the shell has sent standard output to a file, that file is added to. A socket cannot be opened again.
    if (file === "/dev/stdout" && (existing?.isFile() || existing?.isSocket())) return yield* write(1);
    if (!existing || existing.isFile()) return yield* replacing(path, existing?.mode, write);

    const descriptor = fs.openSync(path, "w");
    try {
      yield* write(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  } catch (error) {
    // The pipe's reader has seen enough.
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw explainFileError(error, "write", file);
  }
}

/**
 * Writes a file whole or not at all: the content goes to a temporary file, which then takes the name. A name that
 * ends in `.gz` gets gzip. A device or pipe is written directly. Throws an `InputError` that says why it could not.
 */
export function writeWhole(file: string, content: FileContent): void {
  const steps = writingWhole(file, content);
  while (!steps.next().done);
}

/**
 * Saves what could not go where it was meant to, under the name of `wanted` with another extension: beside it, or
 * in the temporary folder, or in the current one. It replaces no file. Returns the path, if any place took it.
 */
export function writeSpare(
  wanted: string,
  extension: string,
  content: () => FileContent,
): string | undefined {
  const stem = basename(wanted).replace(/\.\w+(\.gz)?$/i, "");
  const folders = [
    ...(wanted.startsWith("/dev/") ? [] : [() => dirname(wanted)]),
    () => fs.mkdtempSync(join(tmpdir(), "atspeed-")),
    () => process.cwd(),
  ];

  for (const folderOf of folders) {
    try {
      const folder = folderOf();
      let file = join(folder, `${stem}${extension}`);
      for (let number = 2; fs.existsSync(file); number++)
        file = join(folder, `${stem}-${number}${extension}`);
      writeWhole(file, content());
      return file;
    } catch {
      // The next place may be on another disk.
    }
  }
  return undefined;
}
