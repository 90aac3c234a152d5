import { writeTestSet } from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import { checkOptions } from "../job/options.js";
import { maskedTests } from "../timing/masks.js";
import { appliedTests, capturesOf } from "./captures.js";
import type { TestSet } from "./test-set.js";

interface PatternFileOptions {
  /** Give each row its expected response. */
  readonly responses?: boolean;
}

/** The tests as a pattern file, piece by piece. */
export function writePatterns(
  chip: Chip,
  tests: TestSet,
  options: PatternFileOptions = {},
): Iterable<Uint8Array> {
  checkOptions("writePatterns", options, ["responses"]);
  return writeTestSet(maskedTests(chip, appliedTests(chip, tests)), capturesOf(chip).main, options);
}
