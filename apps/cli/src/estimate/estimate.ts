import { deductError } from "@atspeed/coverage-estimate";
import { designFiles, loadDesign } from "../design/load.js";
import { checkCoverage } from "../faults/coverage.js";
import type { FaultModel } from "../faults/model.js";
import { testModeOf } from "../frame/options.js";
import { checkDestinations } from "../frame/output.js";
import { percent, type Result } from "../frame/print.js";
import { stopReason, stopRow, withRun } from "../frame/run.js";
import { warn } from "../frame/terminal.js";
import { models } from "../models/index.js";
import { loadGivenTests } from "../patterns/load.js";
import { present, sharesOf } from "../report/page.js";
import type { EstimateFlags } from "./flags.js";
import type { Estimator, ModelEstimate } from "./subject.js";

type ModelLoaders = Readonly<Record<string, () => Promise<{ model: FaultModel; estimate: Estimator }>>>;

export function estimate(netlist: string, patterns: string, flags: EstimateFlags): Promise<void> {
  checkDestinations(
    [flags.report],
    [
      ...designFiles(netlist, flags),
      patterns,
      flags.faults,
      flags.gateDelays,
      flags.paths,
      flags.wireLengths,
    ],
  );
  return withRun(flags, async (run) => {
    const { model, estimate: estimateModel } = await (models as ModelLoaders)[flags.model]();
    const design = await loadDesign(netlist, flags);
    const mode = testModeOf(flags, design);
    const pairs = await loadGivenTests(patterns, design, mode, model.vectors);
    const { sample, rate, precision, confidence, among, seed, effort } = flags;
    const options = { ...mode, ...run, sample, rate, precision, confidence, among, seed, effort };
    const result = await estimateModel({ design, pairs, flags, options });

    const { testCoverage, low, high } = result;
    const claimed = deductError(result, flags.deduct);
    const precisionMet =
      precision === undefined ? undefined : Math.max(testCoverage - low, high - testCoverage) <= precision;
    const stopped = stopReason(run);
    const { json, rows = [] } = describe(result, flags);
    const summary: Result = {
      json: { circuit: design.circuit.name, pairs: pairs.length, ...json, claimed, precisionMet, stopped },
      rows: [
        ["Circuit", design.circuit.name],
        ...rows,
        ["Coverage to claim", percent(claimed)],
        stopRow(stopped),
      ],
    };
    const { faults, detected, sampled, untestable, aborted } = result;
    await present(flags, summary, {
      title: `${design.circuit.name}: estimated test coverage`,
      sections: () => [
        sharesOf("Faults", { detected, undetected: faults - detected }),
        ...(sampled > 0
          ? [sharesOf("The sample", { testable: sampled - untestable - aborted, untestable, aborted })]
          : []),
      ],
    });
    if (result.inconclusive) {
      warn(
        "the sample holds no testable fault and is too small to bound the coverage: the estimate is its low end.",
      );
    }
    if (precisionMet === false) warn("sampling ended before the requested precision was reached.");
    checkCoverage("the coverage to claim", claimed, flags.minCoverage);
  });
}

function describe(
  result: ModelEstimate,
  { model, launch, weight, longestBy, prescreen, confidence }: EstimateFlags,
): Result {
  const { faults, detected, faultCoverage, testCoverage, low, high, untestableShare, inconclusive } = result;
  const [sampled, untestable, aborted] = [result.sampled, result.untestable, result.aborted].map(BigInt);
  const screened = result.screened || (prescreen ? 0n : undefined);
  const isCertain = result.isCertain ?? longestBy !== undefined;
  const by = weight ? ` by ${weight}` : "";
  return {
    json: {
      ...{ model, launch, weight, longestBy, faults, detected, faultCoverage, screened },
      ...{ sampled, sampledUntestable: untestable, sampledAborted: aborted, untestableShare },
      ...{ testCoverage, low, high, confidence: isCertain ? 1 : confidence, inconclusive },
    },
    rows: [
      ["Fault model", model],
      ["Faults", faults],
      ["Detected", detected],
      [`Fault coverage${by}`, percent(faultCoverage)],
      ["Ruled out by the pre-screen", screened],
      ["Sampled", sampled],
      ["  untestable", untestable],
      ["  aborted", aborted],
      [`Test coverage${by}, estimated`, percent(testCoverage)],
      [
        isCertain ? "Certain bounds" : `${Number((100 * confidence).toPrecision(10))}% interval`,
        `${percent(low)} to ${percent(high)}`,
      ],
    ],
  };
}
