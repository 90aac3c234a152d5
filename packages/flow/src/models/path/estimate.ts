import { type Delays, InputError, oneOf, type Pair, unitDelays } from "@atspeed/circuit";
import { estimatePathCoverage, type SamplingOptions } from "@atspeed/coverage-estimate";
import { gradePathFaultsInBatches } from "@atspeed/fault-sim";
import { PathSet } from "@atspeed/pathsets";
import { netsInBlock } from "../../faults/block.js";
import { endpointsNearUnknowns } from "../../faults/blocked.js";
import type { ModelEstimate, Request } from "../../faults/model.js";
import type { Measure } from "../../faults/options.js";
import { mainMaskOf } from "../../timing/masks.js";
import { blockedPaths } from "./blocked.js";
import { INEXACT, listedPaths } from "./sets.js";
import { readWireLengths } from "./wire-lengths.js";

export async function estimate(
  request: Request,
  pairs: readonly Pair[],
  sampling: SamplingOptions,
): Promise<ModelEstimate> {
  const { chip, engine, job, options } = request;
  const { circuit } = chip;
  const { sensitization = "best", prescreen, prescreenPairs, block, wireLengths } = options;

  const wires = wireLengths === undefined ? undefined : readWireLengths(wireLengths, circuit, job.warn);
  const lengthsBy = (measure: Measure): Delays => {
    oneOf("the measure", measure, ["delay", "gates", "wires"]);
    const lengths = measure === "gates" ? unitDelays(circuit) : measure === "wires" ? wires : chip.delays;
    if (lengths) return lengths;
    throw new InputError("the design has no delays", "Give `sdf` or `libraries`, or measure by gates");
  };
  const weights = options.weight && lengthsBy(options.weight);
  const longestUnder = options.longestBy && lengthsBy(options.longestBy);

  let faults = listedPaths(request);
  if (block !== undefined) {
    faults = (faults ?? PathSet.all(circuit)).filter({ through: { nets: netsInBlock(circuit, block) } });
  }

  const { sets, exact } = await gradePathFaultsInBatches(circuit, [pairs], {
    ...engine,
    maskOf: mainMaskOf(request),
    sensitization,
  });
  const endpoints = chip.protocol ? endpointsNearUnknowns(request) : [];
  const among = (untestable: PathSet): Promise<PathSet> => blockedPaths(request, () => untestable);
  const blocked = endpoints.length > 0 ? { endpoints, among } : undefined;
  const chosen = { faults, weights, blocked, longestUnder, sensitization, prescreen, prescreenPairs };
  const estimated = await estimatePathCoverage(circuit, sets.detected, { ...engine, ...sampling, ...chosen });
  if (exact) return estimated;

  const why = engine.signal?.aborted
    ? "grading was cut short, so the count of detected faults is a lower bound."
    : INEXACT;
  job.warn(`${why} So is the estimate, and its interval has no upper end.`);
  return { ...estimated, high: 1 };
}
