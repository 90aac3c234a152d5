import { byRobustness } from "../report/page.js";
import type { FaultFlags } from "./options.js";
import { runSession } from "./session.js";

export function classify(netlist: string, flags: FaultFlags): Promise<void> {
  return runSession(netlist, flags, {}, async (model, request) => {
    const result = await model.classify(request);
    const { faults, testable, robust, untestable, aborted } = result;
    return {
      extras: result,
      classes: { ...byRobustness("testable", testable, robust), untestable, aborted },
      json: { faults, testable, robust, untestable, aborted },
      rows: [
        ["Faults", faults],
        ["Testable", testable],
        ["  robustly", robust],
        ["Untestable", untestable],
        ["Aborted", aborted],
      ],
    };
  });
}
