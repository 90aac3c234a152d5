import type { Chip } from "../chip/chip.js";
import { checkOptions } from "../job/options.js";
import { percent, type Summary } from "../job/summary.js";
import {
  CheckedTests,
  checkResponses,
  type LoadedTests,
  loadTests,
  type TestsRead,
} from "../tests/checked.js";
import { gradesGroups } from "../tests/grouped.js";
import { isTestSet, type TestSource } from "../tests/test-set.js";
import { checkCoverage } from "./counts.js";
import { checkLists } from "./lists.js";
import type { FaultModel, Findings, Request } from "./model.js";
import { GRADE_OPTIONS, type GradeOptions } from "./options.js";
import { refuseTarget, startRequest } from "./request.js";
import { coveragesOf, type FaultResult, faultResult } from "./result.js";

export interface Grade extends FaultResult, Omit<TestsRead, "launch"> {}

const BATCH_SIZE = 1024;

/** Counts exactly the faults that the tests detect. A file's expected responses are compared with the circuit's. */
export async function gradeTests(chip: Chip, tests: TestSource, options: GradeOptions = {}): Promise<Grade> {
  checkOptions("gradeTests", options, GRADE_OPTIONS);
  const [request, model] = await startRequest(chip, options, tests);
  checkLists(request, true);
  refuseTarget(request);
  const [findings, read] = await grade(request, model, tests);
  const { testCount, comparison, ungraded } = read;

  checkResponses(request.job, comparison);
  checkCoverage(
    request.job,
    "fault coverage",
    coveragesOf(findings.counts).faultCoverage,
    options.minCoverage,
  );

  const launch = read.launch ?? request.mode.launch;
  const result = faultResult(request, findings, figuresOf(request, findings, read), launch);
  return { ...result, testCount, comparison, ungraded };
}

async function grade(request: Request, model: FaultModel, tests: TestSource): Promise<[Findings, TestsRead]> {
  const { vectors, job } = request;
  const gradeBatches = model.graderOfBatches?.(request);
  const gradeWhole = async (loaded: LoadedTests): Promise<[Findings, TestsRead]> => [
    await model.grade(request, loaded.pairs, loaded.applied),
    loaded,
  ];
  if (isTestSet(tests)) return gradeWhole(await loadTests(tests, request, vectors));

  const inGroups = streamsGroups(request);
  const batches = new CheckedTests(tests, request, {
    vectors,
    batchSize: gradeBatches && BATCH_SIZE,
    splitsStil: gradesGroups(request) ? inGroups : !!gradeBatches,
    onRead: (fraction) => job.run.onProgress?.({ phase: "grading", fraction }),
  });
  const hasGroups = !!(await batches.groups());
  if (hasGroups && inGroups) return [await model.grade(request, [], batches.inGroups()), await batches.finish()];
  if (!gradeBatches || (hasGroups && gradesGroups(request))) return gradeWhole(await batches.whole());
  return [await gradeBatches(batches), await batches.finish()];
}

/** Small delays are measured over all tests at once, and sign-off goes back to them for pins that are not listed. */
function streamsGroups({ chip, model, options }: Request): boolean {
  const hasUnlistedPins = !!chip.circuit.cells && (options.faults !== undefined || options.sites === "lines");
  return (model === "transition" || model === "stuck-at") && !options.timingAware && !hasUnlistedPins;
}

function figuresOf({ vectors }: Request, { counts, robust }: Findings, read: TestsRead): Summary {
  const { total, detected } = counts;
  const { faultCoverage } = coveragesOf(counts);
  const { testCount, ungraded } = read;
  const { compared, mismatches, unconfirmed } = read.comparison ?? {};

  return {
    json: {
      faults: total,
      detected,
      robust,
      pairs: testCount,
      ungraded,
      faultCoverage,
      compared,
      mismatches,
      unconfirmed,
    },
    rows: [
      [vectors === 1 ? "Vectors" : "Pairs", testCount],
      ["Tests not graded", ungraded || undefined],
      ["Faults", total],
      ["Detected", detected],
      ["  robustly", robust],
      ["Fault coverage", percent(faultCoverage)],
      ["Values compared", compared],
      ["Mismatches", mismatches],
    ],
  };
}
