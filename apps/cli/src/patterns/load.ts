import type { Pair, TestMode } from "@atspeed/circuit";
import { PatternReader, type PatternSet } from "@atspeed/pattern-io";
import type { Design } from "../design/load.js";
import { streamInput } from "../frame/input.js";
import { note } from "../frame/terminal.js";
import { enforceTestMode } from "./enforce-mode.js";
import { compareResponses, type Comparison } from "./responses.js";

export interface LoadedPatterns {
  readonly pairs: readonly Pair[];
  /** Present when the file has expected responses. */
  readonly comparison?: Comparison;
}

/** Reads the user's tests for a model whose tests have so many vectors, and checks them against the test mode. */
export async function loadPatterns(
  file: string,
  design: Design,
  mode: TestMode,
  vectors: 1 | 2 = 2,
): Promise<LoadedPatterns> {
  const { circuit } = design;
  const reader = new PatternReader(circuit, { file });
  for await (const chunk of streamInput(file)) reader.push(chunk);
  const read = reader.finish();
  const isSequence = vectors === 2 && read.pairs.length > 0 && read.pairs.every(({ v1, v2 }) => v1 === v2);
  if (isSequence) note(`${file} has one vector a row: each is paired with the one before it.`);
  const set = isSequence ? consecutivePairs(read) : read;
  enforceTestMode(circuit, set, mode, file);
  return { pairs: set.pairs, comparison: compareResponses(circuit, read, mode, file) };
}

function consecutivePairs({ pairs, lines }: PatternSet): PatternSet {
  return {
    pairs: pairs.slice(1).map(({ v2 }, before) => ({ v1: pairs[before].v2, v2 })),
    lines: lines?.slice(1),
  };
}
