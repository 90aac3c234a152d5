import { percent } from "../frame/print.js";
import { note } from "../frame/terminal.js";
import type { SaveFlags } from "../patterns/flags.js";
import { patternSaver } from "../patterns/save.js";
import { byRobustness } from "../report/page.js";
import { checkCoverage, coverage } from "./coverage.js";
import type { FaultFlags } from "./options.js";
import { runSession } from "./session.js";

export type AtpgFlags = FaultFlags & SaveFlags;

export function atpg(netlist: string, flags: AtpgFlags): Promise<void> {
  const writes = [flags.output, flags.testbench];
  return runSession(netlist, flags, { writes }, async (model, request) => {
    const save = patternSaver(request.design, request.options, flags, model.vectors === 1);
    const result = await model.atpg(request);
    const pairs = result.patterns;
    save(pairs);
    if (!writes.some(Boolean) && !flags.json) note("the patterns are not saved. Add -o FILE to write them.");

    const { faults, targeted, detected, robust, untestable, aborted } = result;
    const faultCoverage = coverage(detected, faults);
    const testCoverage = coverage(detected, faults - untestable);
    const rest = faults - detected - untestable - aborted;
    const untargeted = rest > 0n ? rest : 0n;
    const counts = { faults, targeted, detected, robust, untestable, aborted, untargeted };
    return {
      extras: result,
      classes: { ...byRobustness("detected", detected, robust), untestable, aborted, untargeted },
      json: { ...counts, pairs: pairs.length, faultCoverage, testCoverage },
      rows: [
        ["Faults", faults],
        ["Targeted", targeted],
        ["Detected", detected],
        ["  robustly", robust],
        ["Untestable", untestable],
        ["Aborted", aborted],
        ["Untargeted", untargeted || undefined],
        [model.vectors === 1 ? "Vectors" : "Pairs", pairs.length],
        ["Fault coverage", percent(faultCoverage)],
        ["Test coverage", percent(testCoverage)],
      ],
      check: () => checkCoverage("test coverage", testCoverage, flags.minCoverage),
    };
  });
}
