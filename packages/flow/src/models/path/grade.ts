import { oneOf, type Pair } from "@atspeed/circuit";
import {
  gradePathFaultsInBatches,
  gradePathFaultsInTasks,
  type PathGrade,
  type PathGradeOptions,
} from "@atspeed/fault-sim";
import { countsOf, coverage } from "../../faults/counts.js";
import type { Batches, Findings, Request } from "../../faults/model.js";
import { refuseTogether } from "../../job/options.js";
import { percent, type Summary } from "../../job/summary.js";
import { mainMaskOf } from "../../timing/masks.js";
import { INEXACT, listedPaths, statusesOf } from "./sets.js";

export function grade(request: Request, pairs: readonly Pair[]): Promise<Findings> {
  const { circuit } = request.chip;
  const gradeWith = (options: PathGradeOptions): Promise<PathGrade> =>
    request.options.inTasks
      ? gradePathFaultsInTasks(circuit, pairs, options)
      : gradePathFaultsInBatches(circuit, [pairs], options);
  return findingsOf(request, gradeWith, pairs);
}

export function gradeBatches(request: Request, batches: Batches): Promise<Findings> {
  return findingsOf(request, (options) => gradePathFaultsInBatches(request.chip.circuit, batches, options));
}

async function findingsOf(
  request: Request,
  gradeWith: (options: PathGradeOptions) => Promise<PathGrade>,
  pairs?: readonly Pair[],
): Promise<Findings> {
  const { chip, engine, job, options } = request;
  const { sensitization = "best" } = options;
  refuseTogether(options, "estimator", ["paths"]);
  const listed = listedPaths(request);

  const { faults, sets, exact } = await gradeWith({ ...engine, maskOf: mainMaskOf(request), sensitization });
  if (!exact && !engine.signal?.aborted) job.note(INEXACT);

  const [detected, robust] = [sets.detected, sets.robust].map((set) => listed?.intersection(set) ?? set);
  const total = listed?.count() ?? faults;
  const beside = await classicalEstimate(request, pairs ?? [], total);
  return {
    counts: countsOf(total, { detected: detected.count() }, "undetected"),
    robust: robust.count(),
    ...statusesOf(chip, {
      among: listed,
      statuses: [["detected", detected]],
      otherwise: "undetected",
      robust,
    }),
    details: () => ({ json: { sensitization, exact, ...beside?.json }, rows: beside?.rows }),
    sections: async () =>
      (await import("./sections.js")).pathSections(request, {
        among: listed,
        classes: [
          ["detected, robust", robust],
          ["detected, non-robust", detected],
        ],
        otherwise: "undetected",
        pairs,
      }),
  };
}

/** What the option `estimator` asks for. */
async function classicalEstimate(
  { chip, engine, job, options }: Request,
  pairs: readonly Pair[],
  total: bigint,
): Promise<Summary | undefined> {
  const { estimator, segment: given, sensitization = "best" } = options;
  if (given !== undefined && estimator !== "modified-heragu") {
    job.warn("`segment` applies only to `estimator: modified-heragu`.");
  }
  if (!estimator) return undefined;

  const { estimateByFlags } = await import("@atspeed/segment-cover");
  const name = oneOf("`estimator`", estimator, ["pomeranz-reddy", "heragu", "modified-heragu"]);
  const segment = { "pomeranz-reddy": 2, heragu: 3, "modified-heragu": given ?? 4 }[name];
  const detected = estimateByFlags(chip.circuit, pairs, { ...engine, sensitization, segment });
  const faultCoverage = coverage(detected, total);
  return {
    json: { estimator: { name, segment, detected, faultCoverage } },
    rows: [
      [`Detected, by ${name}`, detected],
      ["  as fault coverage", percent(faultCoverage)],
    ],
  };
}
