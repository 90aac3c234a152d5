import type { Pair } from "@atspeed/circuit";
import { coverage } from "../faults/coverage.js";
import type { Grading, ModelRequest } from "../faults/model.js";
import type { EstimatorFlags } from "../flags/estimator.js";
import type { SensitizationFlags } from "../frame/options.js";
import { percent } from "../frame/print.js";
import { warn } from "../frame/terminal.js";

/** Adds what `--estimator` asks for to a grading of path delay faults. */
export async function withEstimator(
  { design, options, flags }: ModelRequest<EstimatorFlags & SensitizationFlags>,
  pairs: readonly Pair[],
  grading: Grading,
): Promise<Grading> {
  const { estimator: name, segment: given, sensitization } = flags;
  if (given !== undefined && name !== "modified-heragu")
    warn("--segment applies only to --estimator modified-heragu.");
  if (!name) return grading;
  const { estimateByFlags } = await import("@atspeed/segment-cover");
  const segment = { "pomeranz-reddy": 2, heragu: 3, "modified-heragu": given ?? 4 }[name];
  const detected = estimateByFlags(design.circuit, pairs, { ...options, sensitization, segment });
  const faultCoverage = coverage(detected, grading.faults);
  return {
    ...grading,
    json: { ...grading.json, estimator: { name, segment, detected, faultCoverage } },
    rows: [
      ...(grading.rows ?? []),
      [`Detected, by ${name}`, detected],
      ["  as fault coverage", percent(faultCoverage)],
    ],
  };
}
