// The options of the four jobs on faults. models/index.ts says which model takes which.
import type { Effort, Fill } from "@atspeed/atpg-core";
import type { Sensitization } from "@atspeed/circuit";
import type { PathEstimateOptions } from "@atspeed/coverage-estimate";
import type { Sites } from "@atspeed/fault-sim";
import type { DetectionRule, Procedure } from "@atspeed/iddt-sim";
import { EVENT_OPTIONS, type EventOptions } from "../current/options.js";
import type { Input } from "../job/input.js";
import { JOB_OPTIONS, type JobOptions } from "../job/job.js";
import { type InputLaunchOption, MODE_OPTIONS, type ModeOptions } from "../tests/mode.js";
import type { TestSet, TestSource } from "../tests/test-set.js";
import type { ModelName } from "./model-names.js";

interface FaultOptions extends ModeOptions, InputLaunchOption, EventOptions, JobOptions {
  /** Default: the model that the given tests were made for, or else "path". */
  readonly model?: ModelName;
  /** The same seed gives the same result, whatever the executor. Default 1. */
  readonly seed?: number;
  /** Where transition and stuck-at faults sit. Default: "pins" for a cell netlist, else "lines". */
  readonly sites?: Sites;
  /** Only the faults of this list: a `faultList()`, or for iddt-gate and iddt-open rows of a `statusCsv()`. */
  readonly faults?: Input;
  /** Which path delay tests count. Default "best": robust where possible, else non-robust. */
  readonly sensitization?: Sensitization | "best";
  /** Only the paths of this TetraMAX or Tessent path file or OpenSTA report. */
  readonly paths?: Input;
  /** Only this many of the longest testable paths. Under the model "path", only when generating. */
  readonly longest?: number;
  /** For supply current faults: the next gate switches (the default), or the late value reaches its output. */
  readonly detectionRule?: DetectionRule;
  /** For iddt-path. The default, "any", also counts paths that stop short of an endpoint. */
  readonly pathEnds?: "any" | "endpoints";
  /** The lists that will be asked of the result. One that it could not give is refused before the work. */
  readonly lists?: readonly ("statusCsv" | "signoffCsv")[];
}

const FAULT_OPTIONS = [
  "model",
  "seed",
  "sites",
  "faults",
  "sensitization",
  "paths",
  "longest",
  "inputLaunch",
  "detectionRule",
  "pathEnds",
  "lists",
  ...EVENT_OPTIONS,
  ...MODE_OPTIONS,
  ...JOB_OPTIONS,
] as const;

export interface ClassifyOptions extends FaultOptions {
  /** How much work goes into hard faults and small test sets. Default "normal". */
  readonly effort?: Effort;
  /** For iddt-path: the most pairs to try. */
  readonly maxPairs?: number;
  /** Prove each untestable transition or stuck-at fault again, by other code. A disagreement is among the `failures`. */
  readonly verify?: boolean;
}

export const CLASSIFY_OPTIONS = [...FAULT_OPTIONS, "effort", "maxPairs", "verify"] as const;

interface DetectionOptions {
  /** Detect each transition or stuck-at fault this many times, or count those that are. */
  readonly detections?: number;
  /** The same for detection along each transition fault's longest testable path. */
  readonly timingAware?: boolean;
  /** A lower coverage is among the `failures`: test coverage when generating, fault coverage when grading. */
  readonly minCoverage?: number;
  /** The same for sign-off coverage. Tests that cannot be applied to the chip always fail it. */
  readonly minSignoff?: number;
}

const DETECTION_OPTIONS = ["detections", "timingAware", "minCoverage", "minSignoff"] as const;

export interface GenerateOptions extends ClassifyOptions, DetectionOptions {
  /** Values for the inputs that a test does not need. Default "random". */
  readonly fill?: Fill;
  /** Keep these path, transition or stuck-at tests, and add only what they miss. */
  readonly topUp?: TestSource;
  /** Target every path. With no target, one is chosen that ends in reasonable time. */
  readonly all?: boolean;
  /** Target this many of the longest testable paths through each gate. */
  readonly perGate?: number;
  /** For iddt-gate and iddt-open. Default "two-vector". */
  readonly procedure?: Procedure;
  /** For iddt-path: stop at this fault coverage. */
  readonly target?: number;
  /** For iddt-path: choose among these tests instead of random ones. */
  readonly candidates?: TestSource;
  /** Is given an empty set in the tests' mode. Hand it to a writer, to hear of a refusal before a long search. */
  readonly beforeSearch?: (empty: TestSet) => void;
}

export const GENERATE_OPTIONS = [
  ...CLASSIFY_OPTIONS,
  ...DETECTION_OPTIONS,
  "fill",
  "topUp",
  "all",
  "perGate",
  "procedure",
  "target",
  "candidates",
  "beforeSearch",
] as const;

export interface GradeOptions extends FaultOptions, DetectionOptions {
  /** For paths: a classical estimate, to stand beside the exact count in the summary. */
  readonly estimator?: "pomeranz-reddy" | "heragu" | "modified-heragu";
  /** The nodes in a segment, for modified-heragu. Default 4. */
  readonly segment?: number;
  /** Grade paths in tasks, which a cluster shares and a checkpoint saves. On one machine a single pass is faster. */
  readonly inTasks?: boolean;
  /** Path faults: leave the coverage curve out of the page. A file's tests then need not be held in memory. */
  readonly withoutCurve?: boolean;
}

export const GRADE_OPTIONS = [
  ...FAULT_OPTIONS,
  ...DETECTION_OPTIONS,
  "estimator",
  "segment",
  "inTasks",
  "withoutCurve",
] as const;

/** What the length of a path is the sum of. */
export type Measure = "delay" | "gates" | "wires";

type Sampling = "sample" | "rate" | "precision" | "confidence" | "among" | "prescreen" | "prescreenPairs";

export interface EstimateOptions extends ClassifyOptions, Pick<PathEstimateOptions, Sampling> {
  /** Cover only the faults of this instance and of what is inside it. */
  readonly block?: string;
  /** Claim the estimate less this, instead of the interval's low end. */
  readonly deduct?: number;
  /** A lower coverage to claim is among the `failures`. */
  readonly minCoverage?: number;
  /** Weigh each path delay fault by its length. */
  readonly weight?: Measure;
  /** Sample the longest path through each node, which is biased. */
  readonly longestBy?: Measure;
  /** A net and its length per line, for the measure "wires". */
  readonly wireLengths?: Input;
}

export const ESTIMATE_OPTIONS = [
  ...CLASSIFY_OPTIONS,
  "sample",
  "rate",
  "precision",
  "confidence",
  "among",
  "prescreen",
  "prescreenPairs",
  "block",
  "deduct",
  "minCoverage",
  "weight",
  "longestBy",
  "wireLengths",
] as const;

/** What a model may be given: the options of whichever job calls it. */
export type ModelOptions = GenerateOptions & GradeOptions & EstimateOptions;
