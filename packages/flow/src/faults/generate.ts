import type { Chip } from "../chip/chip.js";
import { checkOptions } from "../job/options.js";
import { percent, type Summary } from "../job/summary.js";
import { isTestSet, type TestSet } from "../tests/test-set.js";
import { checkCoverage } from "./counts.js";
import type { Generation } from "./model.js";
import { GENERATE_OPTIONS, type GenerateOptions } from "./options.js";
import { startRequest } from "./request.js";
import { coveragesOf, type FaultResult, faultResult } from "./result.js";

export interface GeneratedTests extends FaultResult, Omit<TestSet, "model"> {
  /** How many of the faults were tried. Others may be detected all the same. */
  readonly targeted: bigint;
}

/** Generates tests, and simulates them for their exact coverage. */
export async function generateTests(chip: Chip, options: GenerateOptions = {}): Promise<GeneratedTests> {
  checkOptions("generateTests", options, GENERATE_OPTIONS);
  const given = [options.topUp, options.candidates].find(isTestSet);
  const [request, model] = await startRequest(chip, options, given);
  const isStatic = request.vectors === 1;
  options.beforeSearch?.({ pairs: [], mode: request.mode, isStatic, model: request.model });

  const generation = await model.generate(request);
  const { pairs, targeted, counts } = generation;
  checkCoverage(request.job, "test coverage", coveragesOf(counts).testCoverage, options.minCoverage);
  return { ...faultResult(request, generation, figuresOf(generation, isStatic)), pairs, isStatic, targeted };
}

function figuresOf({ counts, robust, targeted, pairs }: Generation, isStatic: boolean): Summary {
  const { total, detected, untestable, aborted, untargeted } = counts;
  const blocked = counts.blocked || undefined;
  const { faultCoverage, testCoverage } = coveragesOf(counts);

  return {
    json: {
      faults: total,
      targeted,
      detected,
      robust,
      untestable,
      blocked,
      aborted,
      untargeted,
      pairs: pairs.length,
      faultCoverage,
      testCoverage,
    },
    rows: [
      ["Faults", total],
      ["Targeted", targeted],
      ["Detected", detected],
      ["  robustly", robust],
      ["Untestable", untestable],
      ["Blocked", blocked],
      ["Aborted", aborted],
      ["Untargeted", untargeted || undefined],
      [isStatic ? "Vectors" : "Pairs", pairs.length],
      ["Fault coverage", percent(faultCoverage)],
      ["Test coverage", percent(testCoverage)],
    ],
  };
}
