import { type Delays, InputError, unitDelays } from "@atspeed/circuit";
import { estimatePathCoverage } from "@atspeed/coverage-estimate";

import { gradePathFaults } from "@atspeed/fault-sim";
import { PathSet } from "@atspeed/pathsets";
import { warn } from "../frame/terminal.js";
import { INEXACT } from "../paths/grade.js";
import { loadPathList } from "../patterns/path-list.js";
import { netsInBlock } from "./block.js";
import type { Measure } from "./flags.js";
import type { ModelEstimate, Subject } from "./subject.js";
import { loadWireLengths } from "./wire-lengths.js";

export async function estimatePathFaults({ design, pairs, flags, options }: Subject): Promise<ModelEstimate> {
  const { circuit } = design;
  const { sensitization, prescreen, prescreenPairs, block, paths, wireLengths } = flags;
  const wires = wireLengths === undefined ? undefined : loadWireLengths(wireLengths, circuit);
  const lengthsBy = (measure: Measure): Delays => {
    const lengths = measure === "gates" ? unitDelays(circuit) : measure === "wires" ? wires : design.delays;
    if (lengths) return lengths;
    throw new InputError("the design has no delays", "Give --sdf or --liberty, or measure by gates");
  };
  const weights = flags.weight && lengthsBy(flags.weight);
  const longest = flags.longestBy && lengthsBy(flags.longestBy);
  let faults = paths === undefined ? undefined : PathSet.of(circuit, loadPathList(paths, circuit));
  if (block !== undefined)
    faults = (faults ?? PathSet.all(circuit)).filter({ through: { nets: netsInBlock(circuit, block) } });

  const { sets, exact } = gradePathFaults(circuit, pairs, { ...options, sensitization });
  const chosen = { faults, weights, longestUnder: longest, sensitization, prescreen, prescreenPairs };
  const estimate = await estimatePathCoverage(circuit, sets.detected, { ...options, ...chosen });
  if (exact) return estimate;
  warn(`${INEXACT} So is the estimate, and its interval has no upper end.`);
  return { ...estimate, high: 1 };
}
