import { classifyPathFaults } from "@atspeed/atpg-pdf";
import { testRules } from "@atspeed/circuit";
import { exceptedAmong, PathSet } from "@atspeed/pathsets";
import { countsOf } from "../../faults/counts.js";
import type { Findings, Request } from "../../faults/model.js";
import { blockedPaths } from "./blocked.js";
import { listedPaths, statusesOf } from "./sets.js";

export async function classify(request: Request): Promise<Findings> {
  const { chip, engine, job } = request;
  const { sensitization = "best" } = request.options;
  const listed = listedPaths(request);
  const found = await classifyPathFaults(chip.circuit, { ...engine, sensitization, faults: listed });

  const { untestable, aborted, robustAborted } = found;
  const untimed = chip.timing?.untimed.length
    ? exceptedAmong(found.sets.testable, chip.timing.untimed)
    : undefined;
  const timed = <Given extends PathSet | undefined>(set: Given): Given | PathSet =>
    set && untimed ? set.difference(untimed) : set;
  const sets = {
    testable: timed(found.sets.testable),
    robust: timed(found.sets.robust),
    aborted: found.sets.aborted,
  };
  const [testable, robust] = [sets.testable.count(), sets.robust?.count()];
  if ((aborted > 0n || robustAborted) && !engine.signal?.aborted) {
    job.note(
      "the budget ran out before every fault was decided. Raise `effort`, or sample with `estimateCoverage`.",
    );
  }

  const nearUnknowns = await blockedPaths(request, () =>
    (listed ?? PathSet.all(chip.circuit, testRules(chip.circuit, engine).observed)).difference(
      found.sets.testable.union(sets.aborted),
    ),
  );
  const blockedSet = untimed?.union(nearUnknowns) ?? nearUnknowns;
  const blocked = blockedSet.count();

  return {
    counts: countsOf(
      found.faults,
      { testable, untestable: untestable - nearUnknowns.count(), blocked },
      "aborted",
    ),
    blockedByTiming: untimed?.count(),
    robust,
    ...statusesOf(chip, {
      among: listed,
      statuses: [
        ["testable", sets.testable],
        ["aborted", sets.aborted],
        ["blocked", blockedSet],
      ],
      otherwise: "untestable",
      robust: sets.robust,
    }),
    details: () => ({
      // Under non-robust, robust tests are not sought.
      json: { sensitization, robust: robust ?? null, robustAborted },
      rows: [["Robustness undecided", robustAborted || undefined]],
    }),
    sections: async () =>
      (await import("./sections.js")).pathSections(request, {
        among: listed,
        classes: [
          ["testable, robust", sets.robust],
          [sets.robust ? "testable, non-robust" : "testable", sets.testable],
          ["aborted", sets.aborted],
          ["blocked", blockedSet],
        ],
        otherwise: "untestable",
      }),
  };
}
