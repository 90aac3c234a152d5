// Path delay faults, seen in the supply current. They are counted, never listed, and only simulation finds tests.
import { InputError, type Pair, unitDelays } from "@atspeed/circuit";
import {
  generateIddtPathTests,
  gradeIddtPaths,
  type IddtPathGrade,
  type IddtPathOptions,
  type IddtPathTests,
} from "@atspeed/iddt-sim";
import { withGateDelays } from "../current/gate-delays.js";
import { countsOf, coverage, type FaultStatus } from "../faults/counts.js";
import { curveOf } from "../faults/curve.js";
import type { FaultModel, Findings, ModelEstimate, Request } from "../faults/model.js";
import { percent, type Summary } from "../job/summary.js";
import { coverageSection } from "../report/sections.js";
import { loadObedientTests } from "../tests/checked.js";
import { pathFaultOf, pathNamer } from "./path/fault.js";

export const iddtPathModel: FaultModel = {
  async classify(request) {
    const found = await search(request);
    if (found.grade.faults > found.grade.detected + found.untestable) {
      request.job.note(
        "only trying every pair proves such a fault untestable, so those not found count as aborted.",
      );
    }
    return { ...findingsOf(request, found, "testable", "aborted"), sections: undefined };
  },

  async generate(request) {
    const found = await search(request);
    const { patterns: pairs, grade, untestable, pairsTried, targetMet } = found;
    const { target } = request.options;
    if (target !== undefined && !targetMet) {
      request.job.warn(`the ${pairsTried} pairs tried do not reach the target of ${percent(target)}.`);
    }
    return {
      ...findingsOf(request, found, "detected", "untargeted"),
      pairs,
      targeted: grade.detected + untestable,
    };
  },

  async grade(request, pairs) {
    const grade = await gradeIddtPaths(request.chip.circuit, pairs, engineOptions(request));
    return findingsOf(request, { grade }, "detected", "undetected");
  },

  estimate: boundCoverage,
};

function engineOptions({ chip, engine, options }: Request): IddtPathOptions & Request["engine"] {
  const { detectionRule: rule, pathEnds: ends, gateDelays, delayMode, maxEvents } = options;
  const given = chip.delays ?? unitDelays(chip.circuit);
  const delays = gateDelays === undefined ? given : withGateDelays(chip.circuit, given, gateDelays);
  return { ...engine, rule, ends, delays, delayMode, maxEvents };
}

async function search(request: Request): Promise<IddtPathTests> {
  const { target, maxPairs, candidates: given } = request.options;
  const candidates = given === undefined ? undefined : (await loadObedientTests(given, request)).pairs;
  return generateIddtPathTests(request.chip.circuit, {
    ...engineOptions(request),
    target,
    maxPairs,
    candidates,
  });
}

/** A fault that the pairs show has the status `shown`. The others are `missed`, unless all are proved untestable. */
function findingsOf(
  request: Request,
  { grade, untestable = 0n, pairsTried }: Partial<IddtPathTests> & { readonly grade: IddtPathGrade },
  shown: FaultStatus,
  missed: FaultStatus,
): Findings {
  if (!grade.exact) {
    request.job.warn(
      "the detected paths are too varied to count exactly in memory, so the count is a lower bound.",
    );
  }

  const counts = countsOf(grade.faults, { [shown]: grade.detected, untestable }, missed);
  const otherwise = untestable > 0n && counts[missed] === 0n ? "untestable" : missed;
  return {
    counts,
    statusOf: (fault) => (grade.detects(pathFaultOf(fault)) ? shown : otherwise),
    nameOf: pathNamer(request.chip.circuit),
    details: () => detailsOf(request, grade, pairsTried),
    sections: () => [coverageSection(curveOf(grade.newFaults.map(Number), Number(grade.faults)))],
  };
}

function detailsOf({ options }: Request, grade: IddtPathGrade, pairsTried?: number): Summary {
  const { detectionRule = "switching", pathEnds = "any" } = options;
  const { exact, detectedAtMost, toEndpoints } = grade;
  return {
    json: { detectionRule, pathEnds, exact, detectedAtMost, toEndpoints, pairsTried },
    rows: [
      ["Detected at most", exact ? undefined : detectedAtMost],
      ["Faults to endpoints", pathEnds === "any" ? toEndpoints.faults : undefined],
      ["  detected", pathEnds === "any" ? toEndpoints.detected : undefined],
      ["Pairs tried", pairsTried],
      ["Detection rule", detectionRule],
    ],
  };
}

/**
 * Nothing decides one such fault alone, so a sample would tell nothing. A search shows at least how many are
 * testable, and, if it can try every pair, how many are not. Both are counted, and so the bounds are certain.
 */
async function boundCoverage(request: Request, pairs: readonly Pair[]): Promise<ModelEstimate> {
  const { circuit } = request.chip;
  const { block, maxPairs } = request.options;
  if (block !== undefined)
    throw new InputError("`block` does not apply to `model: iddt-path`", "Leave it out");

  const options = engineOptions(request);
  const toTheEnd = { ...options, signal: undefined };
  const { faults, detected, detectedAtMost } = await gradeIddtPaths(circuit, pairs, toTheEnd);
  const { patterns: found, untestable } = await generateIddtPathTests(circuit, { ...options, maxPairs });
  const testable = (await gradeIddtPaths(circuit, [...pairs, ...found], toTheEnd)).detected;
  request.job.note(
    "iddt-path faults are not sampled, so the options for the sample do nothing. The bounds are certain, and come from a search that `maxPairs` widens.",
  );

  const low = coverage(detected, faults - untestable);
  return {
    faults,
    detected,
    faultCoverage: coverage(detected, faults),
    testCoverage: low,
    low,
    high: Math.min(1, coverage(detectedAtMost, testable)),
    untestableShare: faults > 0n ? coverage(untestable, faults) : 0,
    sampled: 0,
    untestable: 0,
    aborted: 0,
    inconclusive: false,
    isCertain: true,
  };
}
