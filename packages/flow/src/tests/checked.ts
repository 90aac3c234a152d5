import { InputError, locate, type Pair } from "@atspeed/circuit";
import { counted } from "@atspeed/netlist-io";
import {
  compareResponses,
  type Comparison,
  enforceTestMode,
  type PatternSet,
  type StilPatterns,
} from "@atspeed/pattern-io";
import { fileOf } from "../job/input.js";
import type { RunningJob } from "../job/job.js";
import { type Batch, readBatches, type Reading, type Rows } from "./batches.js";
import type { Setting } from "./mode.js";
import { appliedPairs, isTestSet, type TestFile, type TestSet, type TestSource } from "./test-set.js";

/** What is known of the given tests once all have been read. */
export interface TestsRead {
  readonly testCount: number;
  /** Of a file's expected responses with the circuit's, if it has any. */
  readonly comparison?: Comparison;
  /** For STIL: its tests that give no pair. */
  readonly ungraded?: number;
}

interface LoadedTests extends TestsRead {
  readonly pairs: readonly Pair[];
  readonly applied?: TestSet["applied"];
}

/** The user's tests, each checked against the test mode and its expected response before it is handed on. */
export class CheckedTests implements AsyncIterable<readonly Pair[]> {
  private summary: TestsRead = { testCount: 0 };
  private singleVectors = 0;
  private readonly file?: string;
  private readonly vectors: number;
  private readonly batches: AsyncGenerator<readonly Pair[], void>;

  constructor(
    input: TestFile,
    private readonly setting: Setting,
    reading: Reading,
  ) {
    this.file = fileOf(input);
    this.vectors = reading.vectors ?? 2;
    this.batches = this.checked(readBatches(input, setting.chip, setting.job, reading));
  }

  /** There is one pass: a reader that stops early leaves the rest to `finish`. */
  [Symbol.asyncIterator](): AsyncIterator<readonly Pair[], void> {
    return { next: () => this.batches.next() };
  }

  /** Reads and checks whatever is left. */
  async finish(): Promise<TestsRead> {
    while (!(await this.batches.next()).done);
    return this.summary;
  }

  private async *checked(batches: AsyncIterable<Batch>): AsyncGenerator<readonly Pair[], void> {
    for await (const batch of batches) {
      const { pairs, comparison, ungraded } =
        "comparison" in batch ? this.fromStil(batch) : this.check(batch);
      const testCount = this.summary.testCount + pairs.length;
      this.summary = { testCount, comparison: joined(this.summary.comparison, comparison), ungraded };
      yield pairs;
    }
    if (this.singleVectors === 0) return;
    const rows = counted(this.singleVectors, "row");
    this.setting.job.warn(
      `${locate({ file: this.file })}nothing is launched by the ${rows} of one vector. They are paired up only in a file that has no other rows.`,
    );
  }

  /** STIL says itself how each test launches, and may mix several ways. */
  private fromStil(read: StilPatterns): Omit<LoadedTests, "testCount"> {
    if (read.masked > 0 && !this.setting.mode.maskOutputs) {
      const values = counted(read.masked, "known response value");
      this.setting.job.warn(
        `${locate({ file: this.file })}${values} go unchecked in the file, but count as observed here.`,
      );
    }
    return read;
  }

  private check(read: Rows): Omit<LoadedTests, "testCount"> {
    const { file } = this;
    const { chip, mode, job } = this.setting;
    const { circuit } = chip;
    if (read.isSequence)
      job.note(`${file ?? "the file"} has one vector a row: each is paired with the one before it.`);
    else if (this.vectors === 2) this.singleVectors += read.pairs.filter(({ v1, v2 }) => v1 === v2).length;
    const set = read.isSequence ? consecutivePairs(read) : read;
    enforceTestMode(circuit, set, mode, { file });
    return { pairs: set.pairs, comparison: compareResponses(circuit, read, mode, { file }) };
  }
}

/** All the given tests at once. */
export async function loadTests(
  tests: TestSource,
  setting: Setting,
  vectors: 1 | 2 = 2,
): Promise<LoadedTests> {
  if (isTestSet(tests)) return checkedSet(tests, setting, vectors);

  const batches = new CheckedTests(tests, setting, { vectors });
  let pairs: readonly Pair[] = [];
  for await (const all of batches) pairs = all;
  return { ...(await batches.finish()), pairs };
}

/** A set may have been put together by hand, so it is checked as a file is. That may fill in values, hence the copy. */
function checkedSet(tests: TestSet, { chip, mode }: Setting, vectors: 1 | 2): LoadedTests {
  if (tests.isStatic && vectors === 2) {
    throw new InputError(
      "these tests are single vectors, which launch nothing",
      "Give pairs, or `model: stuck-at`",
    );
  }

  const pairs = appliedPairs(chip, tests).map(({ v1, v2 }) => {
    const second = v2.slice();
    return { v1: tests.isStatic ? second : v1.slice(), v2: second };
  });
  enforceTestMode(chip.circuit, { pairs }, mode);
  return { pairs, applied: tests.applied, testCount: pairs.length };
}

/**
 * Tests that stand beside others which assume the test mode, or beside proofs that do. So STIL, which may launch
 * in ways of its own, must obey the mode too.
 */
export async function loadObedientTests(
  tests: TestSource,
  setting: Setting,
  vectors?: 1 | 2,
): Promise<readonly Pair[]> {
  const { pairs, comparison, ungraded } = await loadTests(tests, setting, vectors);
  if (ungraded !== undefined && !isTestSet(tests)) {
    const applied = vectors === 1 ? pairs.map(({ v2 }) => ({ v1: v2, v2 })) : pairs;
    enforceTestMode(setting.chip.circuit, { pairs: applied }, setting.mode, { file: fileOf(tests) });
  }

  checkResponses(setting.job, comparison);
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

/** A mismatch is a failed check. */
export function checkResponses(job: RunningJob, comparison?: Comparison): void {
  if (!comparison) return;
  const { unconfirmed, mismatches, examples } = comparison;
  if (unconfirmed > 0) {
    job.warn(`${counted(unconfirmed, "expected value")} cannot be confirmed: the circuit gives x there.`);
  }
  if (mismatches > 0) {
    job.fail([`the circuit contradicts ${counted(mismatches, "expected value")}.`, ...examples].join("\n  "));
  }
}
