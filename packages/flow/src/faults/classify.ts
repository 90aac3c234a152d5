import type { Chip } from "../chip/chip.js";
import { checkOptions } from "../job/options.js";
import { checkLists } from "./lists.js";
import { CLASSIFY_OPTIONS, type ClassifyOptions } from "./options.js";
import { refuseTarget, startRequest } from "./request.js";
import { type FaultResult, faultResult } from "./result.js";

/** Proves each fault testable or untestable. */
export async function classifyFaults(chip: Chip, options: ClassifyOptions = {}): Promise<FaultResult> {
  checkOptions("classifyFaults", options, CLASSIFY_OPTIONS);
  const [request, model] = await startRequest(chip, options);
  checkLists(request, true);
  refuseTarget(request);
  const findings = await model.classify(request);

  const { robust } = findings;
  const { total, testable, untestable, blocked, aborted } = findings.counts;
  const untargeted = findings.counts.untargeted || undefined;
  return faultResult(request, findings, {
    json: { faults: total, testable, robust, untestable, blocked, aborted, untargeted },
    rows: [
      ["Faults", total],
      ["Testable", testable],
      ["  robustly", robust],
      ["Untestable", untestable],
      ["Blocked", blocked || undefined],
      ["Aborted", aborted],
      ["Untargeted", untargeted],
    ],
  });
}
