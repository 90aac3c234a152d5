import { classifyPathFaults } from "@atspeed/atpg-pdf";
import { PathSet } from "@atspeed/pathsets";
import type { Classification, ModelRequest } from "../faults/model.js";
import type { PathFlags } from "../flags/path.js";
import { note } from "../frame/terminal.js";
import { listedPaths } from "./listed.js";
import { pathStatusList } from "./status-list.js";

export async function classify(request: ModelRequest<PathFlags>): Promise<Classification> {
  const { design, options, flags } = request;
  const { sensitization } = flags;
  const listed = await listedPaths(design, flags);
  const { sets, robustAborted, ...counts } = await classifyPathFaults(design.circuit, {
    ...options,
    sensitization,
    faults: listed,
  });
  if ((counts.aborted > 0n || robustAborted) && !options.signal?.aborted) {
    note(
      "the budget ran out before every fault was decided. Raise --effort, or sample with `atspeed estimate`.",
    );
  }
  return {
    ...counts,
    rows: [["Robustness undecided", robustAborted || undefined]],
    // Under non-robust, robust tests are not sought.
    json: { sensitization, robust: counts.robust ?? null, robustAborted },
    report: async () =>
      (await import("../report/path-model.js")).pathSections(request, {
        among: listed,
        classes: [
          ["testable, robust", sets.robust],
          [sets.robust ? "testable, non-robust" : "testable", sets.testable],
          ["aborted", sets.aborted],
        ],
        otherwise: "untestable",
      }),
    statusList: () =>
      pathStatusList(design, listed ?? PathSet.all(design.circuit), {
        statuses: [
          ["testable", sets.testable],
          ["aborted", sets.aborted],
        ],
        otherwise: "untestable",
        robust: sets.robust,
      }),
  };
}
