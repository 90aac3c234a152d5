import { locate, type Pair, type TestMode } from "@atspeed/circuit";
import { counted, decodeText } from "@atspeed/netlist-io";
import {
  compareResponses,
  type Comparison,
  enforceTestMode,
  looksLikeStil,
  parseStil,
  PatternReader,
  type PatternSet,
  type StilPatterns,
} from "@atspeed/pattern-io";
import type { Design } from "../design/load.js";
import { streamInput } from "../frame/input.js";
import { failCheck, note, warn } from "../frame/terminal.js";

export interface LoadedPatterns {
  readonly pairs: readonly Pair[];
  /** Present when the file has expected responses. */
  readonly comparison?: Comparison;
  /** For STIL: its tests that give no pair. */
  readonly ungraded?: number;
}

const SNIFFED_BYTES = 1 << 14;

/** A pattern file or STIL, told apart by its first bytes. */
export async function readPatterns(file: string, design: Design): Promise<PatternSet | StilPatterns> {
  const reader = new PatternReader(design.circuit, { file });
  const stil: Uint8Array[] = [];
  let isStil: boolean | undefined;
  for await (const chunk of streamInput(file)) {
    isStil ??= looksLikeStil(decodeText(chunk.subarray(0, SNIFFED_BYTES), { file }));
    if (isStil) stil.push(Buffer.from(chunk));
    else reader.push(chunk);
  }
  return isStil ? parseStil(Buffer.concat(stil), design, { file, onWarning: warn }) : reader.finish();
}

/** Reads the user's tests for a model whose tests have so many vectors, and checks them against the test mode. */
export async function loadPatterns(
  file: string,
  design: Design,
  mode: TestMode,
  vectors: 1 | 2 = 2,
): Promise<LoadedPatterns> {
  const { circuit } = design;
  const read = await readPatterns(file, design);
  if ("comparison" in read) {
    // STIL says itself how each test launches, and may mix several ways.
    if (read.masked > 0 && !mode.maskOutputs) {
      warn(
        `${locate({ file })}${counted(read.masked, "known response value")} go unchecked in the file, but count as observed here.`,
      );
    }
    return read;
  }
  const isSequence = vectors === 2 && read.pairs.length > 0 && read.pairs.every(({ v1, v2 }) => v1 === v2);
  if (isSequence) note(`${file} has one vector a row: each is paired with the one before it.`);
  const set = isSequence ? consecutivePairs(read) : read;
  enforceTestMode(circuit, set, mode, { file });
  return { pairs: set.pairs, comparison: compareResponses(circuit, read, mode, { file }) };
}

function consecutivePairs({ pairs, lines }: PatternSet): PatternSet {
  return {
    pairs: pairs.slice(1).map(({ v2 }, before) => ({ v1: pairs[before].v2, v2 })),
    lines: lines?.slice(1),
  };
}

/** A mismatch makes the command end with status 1. */
export function checkResponses(comparison?: Comparison): void {
  if (!comparison) return;
  const { unconfirmed, mismatches, examples } = comparison;
  if (unconfirmed > 0)
    warn(`${counted(unconfirmed, "expected value")} cannot be confirmed: the circuit gives x there.`);
  if (mismatches > 0)
    failCheck(
      [`the circuit contradicts ${counted(mismatches, "expected value")}.`, ...examples].join("\n  "),
    );
}
