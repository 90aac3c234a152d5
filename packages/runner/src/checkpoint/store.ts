// A checkpoint folder, version 1: `checkpoint.json`, and a file per finished task, named by the hash of the task.
// Such a file holds the SHA-256 of the task's output in hexadecimal, then that output (see codec.ts).
import * as fs from "node:fs";
import { join } from "node:path";
import { InputError } from "@atspeed/circuit";
import { decode, digest, encode } from "../codec.js";

const FORMAT = "atspeed checkpoint";
const VERSION = 1;
const MANIFEST = "checkpoint.json";
const DIGEST_LENGTH = 64;
const UNFINISHED = ".tmp";

/** The named things that make a run what it is: its circuit, its options. Plain data. */
export type RunIdentity = Readonly<Record<string, unknown>>;

interface Manifest {
  readonly format?: unknown;
  readonly version?: unknown;
  readonly run?: Readonly<Record<string, string>>;
  /** Of each job that the run has begun. Release 0.1.0 left it out, and all its jobs have revision 1. */
  readonly revisions?: Readonly<Record<string, number>>;
}

function writeWhole(file: string, content: Uint8Array | string, flush = false): void {
  const temporary = `${file}.${process.pid}${UNFINISHED}`;
  try {
    fs.writeFileSync(temporary, content, { flush });
    fs.renameSync(temporary, file);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

function checkManifest(file: string, run: Readonly<Record<string, string>>): Manifest {
  const remedy = "Give an empty folder to start afresh";
  const text = fs.readFileSync(file, "utf8");
  let manifest: Manifest | null = null;
  try {
    manifest = JSON.parse(text) as Manifest | null;
  } catch {
    const isOurs = text.includes(FORMAT) || `{\n  "format": "${FORMAT}`.startsWith(text.replaceAll("\0", ""));
    if (isOurs) {
      const problem = "the file is cut short or damaged, so the run that it belongs to is not known";
      throw new InputError(
        problem,
        "Delete this file alone and repeat the command: the saved tasks are kept",
        { file },
      );
    }
  }
  if (manifest?.format !== FORMAT)
    throw new InputError("this is not a checkpoint of atspeed", remedy, { file });
  if (manifest.version !== VERSION) {
    const problem = `the checkpoint has version ${String(manifest.version)}, and this atspeed reads ${VERSION}`;
    throw new InputError(problem, "Resume it with the atspeed that wrote it, or a later one", { file });
  }
  const names = new Set([...Object.keys(run), ...Object.keys(manifest.run ?? {})]);
  const changed = [...names].filter((name) => run[name] !== manifest.run?.[name]);
  if (changed.length > 0) {
    const problem = `the checkpoint is of another run: it differs in ${changed.join(", ")}`;
    throw new InputError(problem, "Repeat the command that wrote it, or give an empty folder", { file });
  }
  return manifest;
}

export class CheckpointStore {
  private manifest: Manifest;
  /** The revision of the saved tasks of a job that the manifest does not name, if there can be any. */
  private readonly unnamedRevision: number | undefined;

  constructor(
    private readonly folder: string,
    identity: RunIdentity,
  ) {
    const given = Object.entries(identity).filter(([, value]) => value !== undefined);
    const run = Object.fromEntries(given.map(([name, value]) => [name, digest(encode(value))]));
    if (fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw new InputError("this is a file, and a checkpoint is a folder", "Give an empty or a new folder", {
        file: folder,
      });
    }
    fs.mkdirSync(folder, { recursive: true });
    const names = fs.readdirSync(folder);
    const leftovers = names.filter((name) => /^(checkpoint\.json|[0-9a-f]{64}\.task)\.\d+\.tmp$/.test(name));
    // A task goes by the hash of all its data, so one that has lost its manifest can never be misapplied.
    const tasks = names.filter((name) => /^[0-9a-f]{64}\.task$/.test(name));
    if (names.includes(MANIFEST)) {
      this.manifest = checkManifest(join(folder, MANIFEST), run);
    } else if (names.length > leftovers.length + tasks.length) {
      throw new InputError("the folder holds other files", "Give an empty or a new folder", { file: folder });
    } else {
      this.manifest = { format: FORMAT, version: VERSION, run, revisions: {} };
      this.writeManifest();
    }
    this.unnamedRevision = tasks.length > 0 && !this.manifest.revisions ? 1 : undefined;
    for (const name of leftovers) fs.rmSync(join(folder, name), { force: true });
  }

  /** Records the revision of a job that begins. True if the folder has the work of another revision instead. */
  noteRevision(job: string, revision: number): boolean {
    const { revisions } = this.manifest;
    if (revisions?.[job] === revision) return false;

    this.manifest = { ...this.manifest, revisions: { ...revisions, [job]: revision } };
    try {
      this.writeManifest();
    } catch {
      // Only a later warning depends on it, and the caller hears of a full disk when it saves a task.
    }
    return (revisions?.[job] ?? this.unnamedRevision ?? revision) !== revision;
  }

  /** Nothing if the task is not there, or if a power cut has left its file incomplete. */
  read(task: string): { readonly output: unknown } | undefined {
    const file = this.fileOf(task);
    if (!fs.existsSync(file)) return undefined;
    const bytes = fs.readFileSync(file);
    const payload = bytes.subarray(DIGEST_LENGTH);
    return digest(payload) === bytes.toString("latin1", 0, DIGEST_LENGTH)
      ? { output: decode(payload) }
      : undefined;
  }

  write(task: string, output: unknown): void {
    const payload = encode(output);
    writeWhole(this.fileOf(task), Buffer.concat([Buffer.from(digest(payload)), payload]));
  }

  private writeManifest(): void {
    writeWhole(join(this.folder, MANIFEST), `${JSON.stringify(this.manifest, null, 2)}\n`, true);
  }

  private fileOf(task: string): string {
    return join(this.folder, `${task}.task`);
  }
}
