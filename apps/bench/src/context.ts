import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import type { Circuit } from "@atspeed/circuit";
import { type Chip, loadChip } from "@atspeed/flow";
import type { DataFiles } from "./data.js";
import { Missing } from "./missing.js";
import { type Timed, timeProgram, type TimingOptions } from "./timing.js";

/** Outside programs, by the flag that gives their path. */
type Peer = "refcheck" | "fan-atpg";

interface Settings {
  /** Every circuit and size, which takes long. Otherwise a suite takes a few seconds. */
  readonly full: boolean;
  readonly seed: number;
  /** A peer that runs longer than this is stopped, and counted as having taken this long. */
  readonly peerLimitSeconds: number;
  readonly peers: Readonly<Record<Peer, string | undefined>>;
  /** An empty folder, removed after the run. */
  readonly scratch: string;
}

export interface AtspeedRun extends Timed {
  readonly json: Record<string, unknown>;
}

interface CommandOptions extends TimingOptions {
  readonly nodeFlags?: readonly string[];
}

const CLI = fileURLToPath(new URL("../../cli/dist/bin.js", import.meta.url));
const FAMILIES: Record<string, string> = { c: "iscas85", s: "iscas89", b: "itc99" };

/** What a table is given to work with. */
export class Context {
  constructor(
    readonly settings: Settings,
    readonly data: DataFiles,
  ) {}

  /** The `.bench` file of an ISCAS'85, ISCAS'89 or ITC'99 circuit. */
  benchFile(name: string): Promise<string> {
    return this.data.path(`${FAMILIES[name[0]]}/bench/${name}.bench`);
  }

  async chip(name: string): Promise<Chip> {
    const file = await this.benchFile(name);
    return loadChip({ netlist: { file, content: await readFile(file) } });
  }

  async circuit(name: string): Promise<Circuit> {
    return (await this.chip(name)).circuit;
  }

  /** The path of an outside program. */
  peer(name: Peer): string {
    const program = this.settings.peers[name];
    if (program === undefined || !existsSync(program))
      throw new Missing(`${name}: give its path with --${name}`);
    return program;
  }

  refcheck(...args: string[]): Promise<Timed> {
    return this.refcheckWithin(Infinity, ...args);
  }

  refcheckWithin(seconds: number, ...args: string[]): Promise<Timed> {
    return timeProgram(this.peer("refcheck"), args, {
      limitSeconds: Math.min(seconds, this.settings.peerLimitSeconds),
    });
  }

  /** Runs the command in a process of its own, as a user would, so that its start-up is timed too. */
  command(args: readonly string[], options: CommandOptions = {}): Promise<Timed> {
    return timeProgram(process.execPath, [...(options.nodeFlags ?? []), CLI, ...args], options);
  }

  /** The same, with its result as JSON. */
  async atspeed(args: readonly string[], options?: CommandOptions): Promise<AtspeedRun> {
    const run = await this.command([...args, "--json"], options);
    return { ...run, json: run.stopped ? {} : (JSON.parse(run.stdout) as Record<string, unknown>) };
  }
}
