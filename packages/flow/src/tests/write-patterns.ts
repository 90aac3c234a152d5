import { expectedResponses, writePatterns as writePatternFile } from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import { checkOptions } from "../job/options.js";
import { appliedPairs, type TestSet } from "./test-set.js";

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
  const pairs = appliedPairs(chip, tests);
  const responses = options.responses ? expectedResponses(chip.circuit, pairs, tests.mode) : undefined;
  return writePatternFile(chip.circuit, { pairs, responses });
}
