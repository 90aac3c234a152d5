// What a file in models/ or flags/ provides. Only types, so importing it loads nothing.
import type { GenerationOptions } from "@atspeed/atpg-core";
import type { Pair } from "@atspeed/circuit";
import type { Section } from "@atspeed/report";
import type { CsvCell, TesterMode } from "@atspeed/pattern-io";
import type { RunOptions } from "@atspeed/tasks";
import type { Option } from "commander";
import type { Design } from "../design/load.js";
import type { Row, Table } from "../frame/print.js";

export type FaultCommand = "classify" | "atpg" | "grade";

/** More flags for the fault commands. Their values reach a model in `ModelRequest.flags`. */
export interface FlagGroup {
  /** Their heading in the help. */
  readonly heading: string;
  /** The models that they apply to; giving one with another model is an error. Default: all. */
  readonly models?: readonly string[];
  /** Fresh options for this command, or none. No two groups may declare the same flag. */
  options(command: FaultCommand): Option[];
}

export interface ModelRequest<Flags = object> {
  readonly design: Design;
  /** The test mode, effort, fill, seed, executor, signal and progress, as the libraries take them. */
  readonly options: GenerationOptions & TesterMode & RunOptions;
  /** Every flag of the command, in camel case. */
  readonly flags: Flags;
}

export interface StatusList {
  readonly columns: readonly string[];
  readonly rows: Iterable<readonly CsvCell[]>;
}

/** What a model may add to any result. */
export interface ModelExtras {
  /** Of the faults that are testable or detected, those that are so robustly. */
  readonly robust?: bigint;
  /** Lines of the summary, after the usual ones. */
  readonly rows?: readonly Row[];
  readonly tables?: readonly (Table | string)[];
  /** More JSON fields. A `bigint` becomes a decimal string. */
  readonly json?: object;
  /** A row per fault. Called only for `--status-csv`; it may throw an `InputError` if there are too many. */
  readonly statusList?: () => StatusList;
  /** More sections for the page. Called only for `--report`. */
  readonly report?: () => readonly Section[] | Promise<readonly Section[]>;
}

export interface Classification extends ModelExtras {
  readonly faults: bigint;
  readonly testable: bigint;
  readonly untestable: bigint;
  readonly aborted: bigint;
}

export interface Generation extends ModelExtras {
  readonly faults: bigint;
  readonly targeted: bigint;
  /** From simulating `patterns`. */
  readonly detected: bigint;
  readonly untestable: bigint;
  readonly aborted: bigint;
  readonly patterns: readonly Pair[];
}

export interface Grading extends ModelExtras {
  readonly faults: bigint;
  readonly detected: bigint;
}

type BatchGrader = (batches: AsyncIterable<readonly Pair[]>) => Promise<Grading>;

/** One value of `--model`. The commands do the reading, writing, printing, coverage figures and checks. */
export interface FaultModel<Flags = object> {
  /** 1 if a test is a single vector, which is then `v2`. Default 2. */
  readonly vectors?: 1 | 2;
  classify(request: ModelRequest<Flags>): Promise<Classification>;
  atpg(request: ModelRequest<Flags>): Promise<Generation>;
  /** The patterns are known to obey the test mode. */
  grade(request: ModelRequest<Flags>, patterns: readonly Pair[]): Promise<Grading> | Grading;
  /** The same for patterns that are read as it goes, where these flags let it do without holding them all. */
  graderOfBatches?(request: ModelRequest<Flags>): BatchGrader | undefined;
}
