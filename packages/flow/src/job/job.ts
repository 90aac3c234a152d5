// What all jobs have in common: how they are watched and stopped, and what they hand back.
import type { Section } from "@atspeed/report";
import type { RunOptions } from "@atspeed/tasks";
import type { Reword, Summary } from "./summary.js";

export interface Listeners {
  /** Hears what the user should know, though nothing is wrong. */
  readonly onNote?: (message: string) => void;
  readonly onWarning?: (message: string) => void;
}

/** Without an `executor`, a job runs on the caller's thread. Once `signal` aborts, it returns what it has found. */
export interface JobOptions extends Listeners, RunOptions {}

export const LISTENERS = ["onNote", "onWarning"] as const;
export const JOB_OPTIONS = [...LISTENERS, "executor", "signal", "onProgress"] as const;

export type StopReason = "time-limit" | "interrupt";

interface Ending {
  /** The checks that failed, such as an expected response or `minCoverage`. The result stands all the same. */
  readonly failures: readonly string[];
  /** Why the job was cut short, if it was: by a `TimeoutError`, as from `AbortSignal.timeout`, or otherwise. */
  readonly stopped?: StopReason;
  readonly work: { readonly seconds: number };
}

/** What a result adds to its summary in `writeReport`. */
export interface Page {
  readonly title: string;
  /** They stand between the summary's figures and its tables. */
  readonly sections: readonly Section[];
  /** Where they are not the summary's. */
  readonly tables?: Summary["tables"];
}

export interface Result extends Ending {
  /** The figures as the command prints them. */
  summary(reword?: Reword): Summary;
  page?(reword?: Reword): Page | Promise<Page>;
}

/** A job under way. */
export interface RunningJob {
  /** To hand on to an engine. */
  readonly run: RunOptions;
  readonly note: (message: string) => void;
  readonly warn: (message: string) => void;
  /** Records a failed check. The job goes on. */
  readonly fail: (message: string) => void;
  readonly end: () => Ending;
}

function ignore(): void {}

export function startJob(options: JobOptions): RunningJob {
  const { executor, signal, onProgress, onNote = ignore, onWarning = ignore } = options;
  const started = performance.now();
  const failures: string[] = [];

  return {
    run: { executor, signal, onProgress },
    note: onNote,
    warn: onWarning,
    fail: (message) => void failures.push(message),
    end: () => ({
      failures,
      stopped: stopReason(signal),
      work: { seconds: (performance.now() - started) / 1000 },
    }),
  };
}

function stopReason(signal?: AbortSignal): StopReason | undefined {
  if (!signal?.aborted) return undefined;
  return (signal.reason as Error | undefined)?.name === "TimeoutError" ? "time-limit" : "interrupt";
}
