// Runs the user's Yosys in a folder of its own, which is removed afterwards.
import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { InputError } from "@atspeed/circuit";

interface YosysJob {
  readonly script: string;
  /** To write into the folder, by name. */
  readonly files: ReadonlyMap<string, string>;
  /** Names to link there, each to another folder. */
  readonly folders: ReadonlyMap<string, string>;
  /** The file that the script writes. */
  readonly output: string;
  readonly signal?: AbortSignal;
}

const SCRIPT = "synthesis.ys";
const MOST_LOG_BYTES = 2 ** 28;

/** The option `yosys` of the jobs that take RTL. It runs the program of that name on the PATH. */
export async function runYosys(job: YosysJob): Promise<{ log: string; output?: string }> {
  const { script, files, folders, output, signal } = job;
  const cwd = await mkdtemp(join(tmpdir(), "atspeed-yosys-"));
  try {
    for (const [name, text] of [...files, [SCRIPT, script]]) await writeFile(join(cwd, name), text);
    for (const [name, target] of folders) await symlink(resolve(target), join(cwd, name), "junction");

    const { log, succeeded } = await execute(cwd, signal);
    return { log, output: succeeded ? await readFile(join(cwd, output), "utf8") : undefined };
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}

async function execute(cwd: string, signal?: AbortSignal): Promise<{ log: string; succeeded: boolean }> {
  try {
    const { stdout, stderr } = await promisify(execFile)("yosys", ["-q", "-s", SCRIPT], {
      cwd,
      signal,
      maxBuffer: MOST_LOG_BYTES,
    });
    return { log: stdout + stderr, succeeded: true };
  } catch (error) {
    if (signal?.aborted)
      throw new InputError("the run was stopped during synthesis", "Run it again, with more time");

    const {
      code,
      message,
      stdout = "",
      stderr = "",
    } = error as NodeJS.ErrnoException & Record<"stdout" | "stderr", string>;
    if (code !== "ENOENT") return { log: stdout + stderr || message, succeeded: false };
    throw new InputError(
      "the design is RTL, and there is no yosys on the PATH to synthesise it",
      'Install it with "sudo apt install yosys" or "brew install yosys", or give a netlist of cells',
    );
  }
}
