import { percent } from "../frame/print.js";
import { checkResponses, loadPatterns } from "../patterns/load.js";
import { byRobustness } from "../report/page.js";
import { checkCoverage, coverage } from "./coverage.js";
import type { FaultFlags } from "./options.js";
import { runSession } from "./session.js";

export function grade(netlist: string, file: string, flags: FaultFlags): Promise<void> {
  return runSession(netlist, flags, { reads: [file] }, async (model, request) => {
    const { pairs, comparison, ungraded } = await loadPatterns(
      file,
      request.design,
      request.options,
      model.vectors,
    );
    const result = await model.grade(request, pairs);
    const { faults, detected, robust } = result;
    const faultCoverage = coverage(detected, faults);
    const { compared, mismatches, unconfirmed } = comparison ?? {};
    return {
      extras: result,
      classes: { ...byRobustness("detected", detected, robust), undetected: faults - detected },
      launch: ungraded === undefined ? undefined : "stil",
      json: {
        faults,
        detected,
        robust,
        pairs: pairs.length,
        ungraded,
        faultCoverage,
        compared,
        mismatches,
        unconfirmed,
      },
      rows: [
        [model.vectors === 1 ? "Vectors" : "Pairs", pairs.length],
        ["Tests not graded", ungraded || undefined],
        ["Faults", faults],
        ["Detected", detected],
        ["  robustly", robust],
        ["Fault coverage", percent(faultCoverage)],
        ["Values compared", compared],
        ["Mismatches", mismatches],
      ],
      check() {
        checkResponses(comparison);
        checkCoverage("fault coverage", faultCoverage, flags.minCoverage);
      },
    };
  });
}
