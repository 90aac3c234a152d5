import { oneOf, type TestMode } from "@atspeed/circuit";
import type { Fill } from "./fill.js";

/**
 * `detected` is confirmed by simulating the final patterns and `untestable` is proved. `aborted` means that
 * a budget ran out, and `untargeted` that nobody tried.
 */
export type FaultStatus = "detected" | "untestable" | "aborted" | "untargeted";

/** How much work goes into hard faults and into making the test set small. */
export type Effort = "low" | "normal" | "high";

/** The options that every test generator takes. */
export interface GenerationOptions extends TestMode {
  /** Default `normal`. */
  readonly effort?: Effort;
  /** Default `random`. */
  readonly fill?: Fill;
  /** Default 1. */
  readonly seed?: number;
}

/** The conflicts that one query may take before its fault is aborted. */
export const CONFLICT_BUDGET: Readonly<Record<Effort, number>> = {
  low: 5_000,
  normal: 100_000,
  high: 2_000_000,
};

/** The options with their defaults, or an `InputError`. */
export function generationOptions({ effort, fill, seed = 1 }: GenerationOptions): {
  effort: Effort;
  fill: Fill;
  seed: number;
} {
  return {
    effort: oneOf("effort", effort, ["normal", "low", "high"]),
    fill: oneOf("fill", fill, ["random", "0", "1", "adjacent", "x"]),
    seed,
  };
}

/** For a search that is repeated many times, or whose failure costs only a better test. */
export function lesserEffort(effort?: Effort): Effort {
  return effort === "high" ? "normal" : "low";
}
