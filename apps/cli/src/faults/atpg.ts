import { writePatterns } from "@atspeed/pattern-io";
import { writeOutput } from "../frame/output.js";
import { percent } from "../frame/print.js";
import { note } from "../frame/terminal.js";
import { expectedResponses } from "../patterns/responses.js";
import { checkCoverage, coverage } from "./coverage.js";
import type { FaultFlags } from "./options.js";
import { runSession } from "./session.js";

export interface AtpgFlags extends FaultFlags {
  readonly output?: string;
  readonly responses?: boolean;
}

export function atpg(netlist: string, flags: AtpgFlags): Promise<void> {
  return runSession(netlist, flags, { writes: [flags.output] }, async (model, request) => {
    const result = await model.atpg(request);
    const { circuit } = request.design;
    const pairs = model.vectors === 1 ? result.patterns.map(({ v2 }) => ({ v1: v2, v2 })) : result.patterns;
    if (flags.output !== undefined) {
      const responses = flags.responses ? expectedResponses(circuit, pairs, request.options) : undefined;
      writeOutput(flags.output, writePatterns(circuit, { pairs, responses }));
    } else if (!flags.json) note("the patterns are not saved. Add -o FILE to write them.");

    const { faults, targeted, detected, robust, untestable, aborted } = result;
    const faultCoverage = coverage(detected, faults);
    const testCoverage = coverage(detected, faults - untestable);
    const rest = faults - detected - untestable - aborted;
    const untargeted = rest > 0n ? rest : 0n;
    const counts = { faults, targeted, detected, robust, untestable, aborted, untargeted };
    return {
      extras: result,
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
