// What a fault model provides. The jobs do the reading, the coverage figures, the checks and the summaries.
import type { GenerationOptions } from "@atspeed/atpg-core";
import type { Pair, PathFault } from "@atspeed/circuit";
import type { Estimate, SamplingOptions } from "@atspeed/coverage-estimate";
import type { TestSet as AppliedTests, CsvCell, TesterMode } from "@atspeed/pattern-io";
import type { Section } from "@atspeed/report";
import type { RunOptions } from "@atspeed/tasks";
import type { Reword, Summary } from "../job/summary.js";
import type { Signoff } from "../signoff/summary.js";
import type { Setting } from "../tests/mode.js";
import type { FaultCounts, FaultStatus } from "./counts.js";
import type { ModelName } from "./model-names.js";
import type { ModelOptions } from "./options.js";

export interface Request extends Setting {
  readonly model: ModelName;
  /** 1 if a test is a single vector, which is then `v2`. */
  readonly vectors: 1 | 2;
  readonly options: ModelOptions;
  /** The mode, effort, fill, seed, executor, signal and progress, as the engines take them. */
  readonly engine: GenerationOptions & TesterMode & RunOptions;
}

/** A path delay fault, or for a model whose faults are listed, a place in that list from 0. */
export type Fault = number | PathFault;

export interface StatusList {
  readonly columns: readonly string[];
  readonly rows: Iterable<readonly CsvCell[]>;
}

/** What a model finds, whichever the job. The functions are called only if their answer is wanted. */
export interface Findings {
  readonly counts: FaultCounts;
  /** Of the faults that are testable or detected, those that are so robustly. */
  readonly robust?: bigint;
  /** Of the blocked faults, those that have a test whose response the chip's timing does not promise. */
  readonly blockedByTiming?: bigint;
  readonly signoff?: Signoff;
  readonly statusOf: (fault: Fault) => FaultStatus;
  readonly nameOf: (fault: Fault) => string;
  /** What the model puts before the job's counts, and what it adds after them. */
  readonly headline?: (reword: Reword) => Summary;
  readonly details?: (reword: Reword) => Summary;
  /** What it adds to the report. */
  readonly sections?: () => readonly Section[] | Promise<readonly Section[]>;
  /** A row per fault. It may throw an `InputError` if there are too many. */
  readonly statusList?: () => StatusList;
  readonly faultList?: () => Iterable<string>;
}

export interface Generation extends Findings {
  readonly pairs: readonly Pair[];
  readonly applied?: AppliedTests;
  readonly targeted: bigint;
}

export interface ModelEstimate extends Estimate {
  readonly faults: bigint;
  readonly detected: bigint;
  readonly screened?: bigint;
}

export type Batches = AsyncIterable<readonly Pair[]>;

/** The pairs that a model is given are known to obey the mode. */
export interface FaultModel {
  classify(request: Request): Promise<Findings>;
  generate(request: Request): Promise<Generation>;
  grade(request: Request, pairs: readonly Pair[], applied?: AppliedTests): Promise<Findings>;
  /** The same for pairs that are read as it goes, where the request lets it do without holding them all. */
  graderOfBatches?(request: Request): ((batches: Batches) => Promise<Findings>) | undefined;
  estimate(
    request: Request,
    pairs: readonly Pair[],
    sampling: SamplingOptions,
    applied?: AppliedTests,
  ): Promise<ModelEstimate>;
}
