import {
  generateIddtPathTests,
  gradeIddtPaths,
  type IddtPathGrade,
  type IddtPathTests,
} from "@atspeed/iddt-sim";
import type { Estimator } from "../estimate/subject.js";
import { curveOf } from "../faults/curve.js";
import type { FaultModel, ModelExtras, ModelRequest } from "../faults/model.js";
import type { IddtPathFlags } from "../flags/iddt-path.js";
import { percent } from "../frame/print.js";
import { note, warn } from "../frame/terminal.js";
import { pathOptions } from "../iddt-faults/path-options.js";
import { loadGivenTests } from "../patterns/load.js";
import { coverageSection } from "../report/page.js";

type Request = ModelRequest<IddtPathFlags>;

export const model: FaultModel<IddtPathFlags> = {
  async classify(request) {
    const { grade, untestable, pairsTried } = await search(request);
    const aborted = grade.faults - grade.detected - untestable;
    if (aborted > 0n)
      note("only trying every pair proves such a fault untestable, so those not found count as aborted.");
    return {
      faults: grade.faults,
      testable: grade.detected,
      untestable,
      aborted,
      ...extras(request, grade, pairsTried),
    };
  },
  async atpg(request) {
    const { patterns, grade, untestable, pairsTried, targetMet } = await search(request);
    const { faults, detected } = grade;
    const { target } = request.flags;
    if (target !== undefined && !targetMet)
      warn(`the ${pairsTried} pairs tried do not reach the target of ${percent(target)}.`);
    const counts = { faults, targeted: detected + untestable, detected, untestable, aborted: 0n };
    return { ...counts, patterns, ...extras(request, grade, pairsTried), report: reportOn(grade) };
  },
  async grade(request, patterns) {
    const grade = await gradeIddtPaths(request.design.circuit, patterns, pathOptions(request));
    return {
      faults: grade.faults,
      detected: grade.detected,
      ...extras(request, grade),
      report: reportOn(grade),
    };
  },
};

export const estimate: Estimator = async (subject) =>
  (await import("../estimate/iddt-paths.js")).boundIddtPathCoverage(subject);

function reportOn({ newFaults, faults }: IddtPathGrade): ModelExtras["report"] {
  return () => [coverageSection(curveOf(newFaults.map(Number), Number(faults)))];
}

async function search(request: Request): Promise<IddtPathTests> {
  const { design, options, flags } = request;
  const { target, maxPairs } = flags;
  const candidates =
    flags.candidates === undefined ? undefined : await loadGivenTests(flags.candidates, design, options);
  return generateIddtPathTests(design.circuit, {
    ...options,
    ...pathOptions(request),
    target,
    maxPairs,
    candidates,
  });
}

function extras({ flags }: Request, grade: IddtPathGrade, pairsTried?: number): ModelExtras {
  const { detectionRule = "switching", pathEnds = "any" } = flags;
  const { exact, detectedAtMost, toEndpoints } = grade;
  if (!exact)
    warn("the detected paths are too varied to count exactly in memory, so the count is a lower bound.");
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
