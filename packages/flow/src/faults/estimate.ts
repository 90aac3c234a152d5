import { InputError } from "@atspeed/circuit";
import { deductError } from "@atspeed/coverage-estimate";
import type { TesterMode } from "@atspeed/pattern-io";
import type { Section } from "@atspeed/report";
import type { Chip } from "../chip/chip.js";
import type { Result } from "../job/job.js";
import { checkOptions, refuseTogether } from "../job/options.js";
import { percent, stopRow, type Summary } from "../job/summary.js";
import { sharesOf } from "../report/sections.js";
import { loadObedientTests } from "../tests/checked.js";
import { requireLaunch } from "../tests/mode.js";
import { isTestSet, type TestSource } from "../tests/test-set.js";
import { checkCoverage, countsOf, type FaultCounts } from "./counts.js";
import type { ModelName } from "./model-names.js";
import type { ModelEstimate, Request } from "./model.js";
import { ESTIMATE_OPTIONS, type EstimateOptions } from "./options.js";
import { refuseTarget, startRequest } from "./request.js";

export interface CoverageEstimate extends Result {
  readonly model: ModelName;
  readonly mode: TesterMode;
  /** Exact, as from grading. */
  readonly counts: FaultCounts;
  readonly faultCoverage: number;
  /** Estimated, and with the stated confidence between `low` and `high`. */
  readonly testCoverage: number;
  readonly low: number;
  readonly high: number;
  /** The test coverage to claim: `low`, or the estimate less `deduct`. */
  readonly claimed: number;
  /** The faults that were drawn and decided. */
  readonly sample: FaultCounts;
}

const CONFIDENCE = 0.95;

export async function estimateCoverage(
  chip: Chip,
  tests: TestSource,
  options: EstimateOptions = {},
): Promise<CoverageEstimate> {
  checkEstimateOptions(options);
  const [request, model] = await startRequest(chip, options, tests);
  refuseTarget(request);
  const { job, mode, vectors } = request;
  if (vectors === 2 && !isTestSet(tests)) requireLaunch(chip, options);

  const { pairs, applied, testCount } = await loadObedientTests(tests, request, { vectors, asWritten: true });
  const { sample, rate, precision, confidence = CONFIDENCE, among } = options;
  const estimate = await model.estimate(
    request,
    pairs,
    { sample, rate, precision, confidence, among },
    applied,
  );

  const { faultCoverage, testCoverage, low, high, untestable, aborted } = estimate;
  const claimed = deductError(estimate, options.deduct);
  const error = Math.max(testCoverage - low, high - testCoverage);
  const precisionMet = precision === undefined ? undefined : error <= precision;
  if (estimate.inconclusive) {
    job.warn(
      "the sample holds no testable fault and is too small to bound the coverage: the estimate is its low end.",
    );
  }
  if (precisionMet === false) job.warn("sampling ended before the requested precision was reached.");
  checkCoverage(job, "the coverage to claim", claimed, options.minCoverage);

  const { name } = chip.circuit;
  const ending = job.end();
  const counts = countsOf(estimate.faults, { detected: estimate.detected }, "undetected");
  const decided = { untestable: BigInt(untestable), aborted: BigInt(aborted) };
  const sampleCounts = countsOf(BigInt(estimate.sampled), decided, "testable");
  const { json, rows = [] } = figuresOf(request, estimate, sampleCounts);
  return {
    model: request.model,
    mode,
    counts,
    faultCoverage,
    testCoverage,
    low,
    high,
    claimed,
    sample: sampleCounts,
    ...ending,
    summary: () => ({
      json: { circuit: name, pairs: testCount, ...json, claimed, precisionMet, stopped: ending.stopped },
      rows: [["Circuit", name], ...rows, ["Coverage to claim", percent(claimed)], stopRow(ending.stopped)],
    }),
    page: () => ({ title: `${name}: estimated test coverage`, sections: sectionsOf(counts, sampleCounts) }),
  };
}

function checkEstimateOptions(options: EstimateOptions): void {
  checkOptions("estimateCoverage", options, ESTIMATE_OPTIONS);
  refuseTogether(options, "rate", ["sample"]);
  refuseTogether(options, "longestBy", ["sample", "rate", "precision"]);

  const measuresWires = options.weight === "wires" || options.longestBy === "wires";
  if (measuresWires === (options.wireLengths !== undefined)) return;
  throw new InputError(
    "`wireLengths` goes together with `weight: wires` or `longestBy: wires`",
    "Give both or neither",
  );
}

function sectionsOf({ detected, undetected }: FaultCounts, sample: FaultCounts): Section[] {
  const { total, testable, untestable, aborted } = sample;
  const ofSample = total > 0n ? [sharesOf("The sample", { testable, untestable, aborted })] : [];
  return [sharesOf("Faults", { detected, undetected }), ...ofSample];
}

function figuresOf({ model, mode, options }: Request, estimate: ModelEstimate, sample: FaultCounts): Summary {
  const { weight, longestBy, prescreen, confidence = CONFIDENCE } = options;
  const { faults, detected, faultCoverage, testCoverage, low, high, untestableShare, inconclusive } =
    estimate;
  const screened = estimate.screened || (prescreen ? 0n : undefined);
  const isCertain = longestBy !== undefined;
  const by = weight ? ` by ${weight}` : "";
  const interval = isCertain ? "Certain bounds" : `${Number((100 * confidence).toPrecision(10))}% interval`;

  return {
    json: {
      model,
      launch: mode.launch,
      weight,
      longestBy,
      faults,
      detected,
      faultCoverage,
      screened,
      sampled: sample.total,
      sampledUntestable: sample.untestable,
      sampledAborted: sample.aborted,
      untestableShare,
      testCoverage,
      low,
      high,
      confidence: isCertain ? 1 : confidence,
      inconclusive,
    },
    rows: [
      ["Fault model", model],
      ["Faults", faults],
      ["Detected", detected],
      [`Fault coverage${by}`, percent(faultCoverage)],
      ["Ruled out by the pre-screen", screened],
      ["Sampled", sample.total],
      ["  untestable", sample.untestable],
      ["  aborted", sample.aborted],
      [`Test coverage${by}, estimated`, percent(testCoverage)],
      [interval, `${percent(low)} to ${percent(high)}`],
    ],
  };
}
