import { locate, type Pair, type TestMode } from "@atspeed/circuit";
import { counted } from "@atspeed/netlist-io";
import {
  compareResponses,
  type Comparison,
  enforceTestMode,
  type PatternSet,
  type StilPatterns,
} from "@atspeed/pattern-io";
import type { Design } from "../design/load.js";
import { failCheck, note, warn } from "../frame/terminal.js";
import { type Batch, readBatches, type Reading, type Rows } from "./read.js";

/** What is known of a file once all its tests have been read. */
export interface PatternSummary {
  readonly count: number;
  /** Present when the file has expected responses. */
  readonly comparison?: Comparison;
  /** For STIL: its tests that give no pair. */
  readonly ungraded?: number;
}

interface LoadedPatterns extends PatternSummary {
  readonly pairs: readonly Pair[];
}

/** The user's tests, each checked against the test mode and its expected response before it is handed on. */
export class CheckedPatterns implements AsyncIterable<readonly Pair[]> {
  private summary: PatternSummary = { count: 0 };
  private singleVectors = 0;
  private readonly vectors: number;
  private readonly batches: AsyncGenerator<readonly Pair[], void>;

  constructor(
    private readonly file: string,
    private readonly design: Design,
    private readonly mode: TestMode,
    reading: Reading,
  ) {
    this.vectors = reading.vectors ?? 2;
    this.batches = this.checked(readBatches(file, design, reading));
  }

  /** There is one pass: a reader that stops early leaves the rest to `finish`. */
  [Symbol.asyncIterator](): AsyncIterator<readonly Pair[], void> {
    return { next: () => this.batches.next() };
  }

  /** Reads and checks whatever is left. */
  async finish(): Promise<PatternSummary> {
    while (!(await this.batches.next()).done);
    return this.summary;
  }

  private async *checked(batches: AsyncIterable<Batch>): AsyncGenerator<readonly Pair[], void> {
    for await (const batch of batches) {
      const { pairs, comparison, ungraded } =
        "comparison" in batch ? this.fromStil(batch) : this.check(batch);
      const count = this.summary.count + pairs.length;
      this.summary = { count, comparison: joined(this.summary.comparison, comparison), ungraded };
      yield pairs;
    }
    if (this.singleVectors === 0) return;
    const rows = counted(this.singleVectors, "row");
    warn(
      `${locate({ file: this.file })}nothing is launched by the ${rows} of one vector. They are paired up only in a file that has no other rows.`,
    );
  }

  /** STIL says itself how each test launches, and may mix several ways. */
  private fromStil(read: StilPatterns): Omit<LoadedPatterns, "count"> {
    if (read.masked > 0 && !this.mode.maskOutputs) {
      const values = counted(read.masked, "known response value");
      warn(`${locate({ file: this.file })}${values} go unchecked in the file, but count as observed here.`);
    }
    return read;
  }

  private check(read: Rows): Omit<LoadedPatterns, "count"> {
    const { file, mode } = this;
    const { circuit } = this.design;
    if (read.isSequence) note(`${file} has one vector a row: each is paired with the one before it.`);
    else if (this.vectors === 2) this.singleVectors += read.pairs.filter(({ v1, v2 }) => v1 === v2).length;
    const set = read.isSequence ? consecutivePairs(read) : read;
    enforceTestMode(circuit, set, mode, { file });
    return { pairs: set.pairs, comparison: compareResponses(circuit, read, mode, { file }) };
  }
}

/** All the user's tests at once. */
export async function loadPatterns(
  file: string,
  design: Design,
  mode: TestMode,
  vectors?: 1 | 2,
): Promise<LoadedPatterns> {
  const patterns = new CheckedPatterns(file, design, mode, { vectors });
  let pairs: readonly Pair[] = [];
  for await (const all of patterns) pairs = all;
  return { ...(await patterns.finish()), pairs };
}

/**
 * Tests that stand beside others which assume the test mode, or beside proofs that do. So STIL, which may launch
 * in ways of its own, must obey the mode too.
 */
export async function loadGivenTests(
  file: string,
  design: Design,
  mode: TestMode,
  vectors?: 1 | 2,
): Promise<readonly Pair[]> {
  const { pairs, comparison, ungraded } = await loadPatterns(file, design, mode, vectors);
  if (ungraded !== undefined) {
    const applied = vectors === 1 ? pairs.map(({ v2 }) => ({ v1: v2, v2 })) : pairs;
    enforceTestMode(design.circuit, { pairs: applied }, mode, { file });
  }
  checkResponses(comparison);
  return pairs;
}

const MISMATCHES_SHOWN = 5;

function joined(earlier?: Comparison, later?: Comparison): Comparison | undefined {
  if (!earlier || !later) return later;
  return {
    compared: earlier.compared + later.compared,
    mismatches: earlier.mismatches + later.mismatches,
    unconfirmed: earlier.unconfirmed + later.unconfirmed,
    examples: [...earlier.examples, ...later.examples].slice(0, MISMATCHES_SHOWN),
  };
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
