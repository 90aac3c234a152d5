import { percent } from "../frame/print.js";
import { CheckedPatterns, checkResponses, loadPatterns, type PatternSummary } from "../patterns/load.js";
import { byRobustness } from "../report/page.js";
import { checkCoverage, coverage } from "./coverage.js";
import type { FaultModel, Grading, ModelRequest } from "./model.js";
import type { FaultFlags } from "./options.js";
import { runSession } from "./session.js";

const BATCH_SIZE = 1024;
/** Thousands of pairs on tens of thousands of gates take less, and a second thread only slows them down. */
const ALONE_MS = 250;

async function gradeFile(
  file: string,
  model: FaultModel,
  request: ModelRequest,
): Promise<PatternSummary & { result: Grading }> {
  const { design, options } = request;
  const gradeBatches = model.graderOfBatches?.(request);
  if (!gradeBatches) {
    const loaded = await loadPatterns(file, design, options, model.vectors);
    return { ...loaded, result: await model.grade(request, loaded.pairs) };
  }
  const patterns = new CheckedPatterns(file, design, options, {
    vectors: model.vectors,
    batchSize: BATCH_SIZE,
    onRead: (fraction) => options.onProgress?.({ phase: "grading", fraction }),
  });
  const result = await gradeBatches(patterns);
  return { ...(await patterns.finish()), result };
}

export function grade(netlist: string, file: string, flags: FaultFlags): Promise<void> {
  return runSession(netlist, { ...flags, aloneMs: ALONE_MS }, { reads: [file] }, async (model, request) => {
    const { result, count, comparison, ungraded } = await gradeFile(file, model, request);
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
        pairs: count,
        ungraded,
        faultCoverage,
        compared,
        mismatches,
        unconfirmed,
      },
      rows: [
        [model.vectors === 1 ? "Vectors" : "Pairs", count],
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
