import { percent } from "../frame/print.js";
import { failCheck } from "../frame/terminal.js";
import { loadPatterns } from "../patterns/load.js";
import { checkCoverage, coverage } from "./coverage.js";
import type { FaultFlags } from "./options.js";
import { runSession } from "./session.js";

export function grade(netlist: string, file: string, flags: FaultFlags): Promise<void> {
  return runSession(netlist, flags, { reads: [file] }, async (model, request) => {
    const { pairs, comparison } = await loadPatterns(file, request.design, request.options, model.vectors);
    const result = await model.grade(request, pairs);
    const { faults, detected, robust } = result;
    const faultCoverage = coverage(detected, faults);
    const { compared, mismatches, examples = [] } = comparison ?? {};
    return {
      extras: result,
      json: { faults, detected, robust, pairs: pairs.length, faultCoverage, compared, mismatches },
      rows: [
        [model.vectors === 1 ? "Vectors" : "Pairs", pairs.length],
        ["Faults", faults],
        ["Detected", detected],
        ["  robustly", robust],
        ["Fault coverage", percent(faultCoverage)],
        ["Values compared", compared],
        ["Mismatches", mismatches],
      ],
      check() {
        if (mismatches)
          failCheck(
            [`the circuit does not give ${mismatches} of the expected values.`, ...examples].join("\n  "),
          );
        checkCoverage("fault coverage", faultCoverage, flags.minCoverage);
      },
    };
  });
}
