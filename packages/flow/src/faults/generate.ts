import { isChainAssumed } from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import { checkOptions } from "../job/options.js";
import { percent, type Summary } from "../job/summary.js";
import { hasChains, setsControls } from "../tests/captures.js";
import { isTestSet, type TestSet } from "../tests/test-set.js";
import { checkCoverage } from "./counts.js";
import { checkLists } from "./lists.js";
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
  checkLists(request, options.all === true);
  const isStatic = request.vectors === 1;
  options.beforeSearch?.({ pairs: [], mode: request.mode, isStatic, model: request.model });

  const generation = await model.generate(request);
  const { pairs, targeted, counts } = generation;
  checkCoverage(request.job, "test coverage", coveragesOf(counts).testCoverage, options.minCoverage);
  const applied = hasChains(chip) ? generation.applied : undefined;
  return {
    ...faultResult(request, generation, figuresOf(chip, generation, isStatic)),
    pairs,
    applied,
    isStatic,
    targeted,
  };
}

const ASSUMED = "assumed: these tests cannot be applied to this chip";

function figuresOf(
  chip: Chip,
  { counts, robust, targeted, pairs, applied }: Generation,
  isStatic: boolean,
): Summary {
  const { total, detected, untestable, aborted, untargeted } = counts;
  const { blocked } = counts;
  const ofControls = applied?.groups.filter(setsControls).flatMap((group) => group.pairs) ?? [];
  const controlTests = ofControls.length + (applied?.resetTests?.length ?? 0);
  const chainAssumed = isChainAssumed(chip);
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
      pairs: pairs.length + controlTests,
      controlTests: controlTests || undefined,
      faultCoverage,
      testCoverage,
      scanChain: chainAssumed ? ASSUMED : undefined,
    },
    rows: [
      ["Faults", total],
      ["Targeted", targeted],
      ["Detected", detected],
      ["  robustly", robust],
      ["Untestable", untestable],
      ["Blocked", blocked || undefined],
      ["Aborted", aborted],
      ["Untargeted", untargeted || undefined],
      [isStatic ? "Vectors" : "Pairs", pairs.length + controlTests],
      ["  for resets and scan", controlTests || undefined],
      ["Fault coverage", percent(faultCoverage)],
      ["Test coverage", percent(testCoverage)],
      ["Scan chain", chainAssumed ? ASSUMED : undefined],
    ],
  };
}
