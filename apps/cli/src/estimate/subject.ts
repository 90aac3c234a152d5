import type { Pair, TestMode } from "@atspeed/circuit";
import type { Estimate, PathEstimateOptions } from "@atspeed/coverage-estimate";
import type { Design } from "../design/load.js";
import type { EstimateFlags } from "./flags.js";

/** What the estimate of each fault model is given. */
export interface Subject {
  readonly design: Design;
  readonly pairs: readonly Pair[];
  readonly flags: EstimateFlags;
  readonly options: TestMode & Omit<PathEstimateOptions, "faults">;
}

export interface ModelEstimate extends Estimate {
  readonly faults: bigint;
  readonly detected: bigint;
  readonly screened?: bigint;
  /** `low` and `high` hold for certain. */
  readonly isCertain?: boolean;
}

/** What a file in models/ exports as `estimate`, to serve that command. */
export type Estimator = (subject: Subject) => Promise<ModelEstimate>;
