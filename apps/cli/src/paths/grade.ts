import type { Pair } from "@atspeed/circuit";
import { gradePathFaults, gradePathFaultsInTasks } from "@atspeed/fault-sim";
import { PathSet } from "@atspeed/pathsets";
import type { Grading, ModelRequest } from "../faults/model.js";
import type { EstimatorFlags } from "../flags/estimator.js";
import type { PathFlags } from "../flags/path.js";
import type { RunFlags } from "../frame/options.js";
import { note } from "../frame/terminal.js";
import { withEstimator } from "../select/estimator.js";
import { listedPaths } from "./listed.js";
import { pathStatusList } from "./status-list.js";

export const INEXACT =
  "the detected faults outgrew their memory budget, so the counts of them are lower bounds.";

export async function grade(
  request: ModelRequest<PathFlags & EstimatorFlags & RunFlags>,
  patterns: readonly Pair[],
): Promise<Grading> {
  const { design, options, flags } = request;
  const { sensitization } = flags;
  const listed = await listedPaths(design, flags);
  // On one machine a single pass is the fastest.
  const gradeAll = (flags.redis ?? flags.checkpoint) === undefined ? gradePathFaults : gradePathFaultsInTasks;
  const { faults, sets, exact } = await gradeAll(design.circuit, patterns, { ...options, sensitization });
  const [detected, robust] = [sets.detected, sets.robust].map((set) => listed?.intersection(set) ?? set);
  if (!exact && !options.signal?.aborted) note(INEXACT);
  return withEstimator(request, patterns, {
    faults: listed?.count() ?? faults,
    detected: detected.count(),
    robust: robust.count(),
    json: { sensitization, exact },
    report: async () =>
      (await import("../report/path-model.js")).pathSections(request, {
        among: listed,
        classes: [
          ["detected, robust", robust],
          ["detected, non-robust", detected],
        ],
        otherwise: "undetected",
        patterns,
      }),
    statusList: () =>
      pathStatusList(design, listed ?? PathSet.all(design.circuit), {
        statuses: [["detected", detected]],
        otherwise: "undetected",
        robust,
      }),
  });
}
