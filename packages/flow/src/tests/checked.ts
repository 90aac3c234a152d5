import { InputError, type Launch, locate, type Pair } from "@atspeed/circuit";
import { counted } from "@atspeed/netlist-io";
import {
  compareResponses,
  type Comparison,
  enforceTestMode,
  joinComparisons,
  type PatternSet,
  type TestGroup,
} from "@atspeed/pattern-io";
import { fileOf } from "../job/input.js";
import type { RunningJob } from "../job/job.js";
import { type Batch, readBatches, type Reading, type Rows } from "./batches.js";
import { capturesOf, groupOf, hasChains, setsControls } from "./captures.js";
import { type GroupedTests, mainPairs, ownGroups, testCountOf, warnOfLeftOut } from "./grouped.js";
import { HeldGroups } from "./held.js";
import { enforceOnRows, type Setting } from "./mode.js";
import { appliedPairs, isTestSet, type TestFile, type TestSet, type TestSource } from "./test-set.js";

/** What is known of the given tests once all have been read. */
export interface TestsRead {
  readonly testCount: number;
  /** Of a file's expected responses with the circuit's, if it has any. */
  readonly comparison?: Comparison;
  /** For STIL: its tests that give no pair. */
  readonly ungraded?: number;
  /** Where the file says itself how its tests launch. STIL may mix several ways. */
  readonly launch?: Launch | "stil";
}

export interface LoadedTests extends TestsRead {
  readonly pairs: readonly Pair[];
  readonly applied?: TestSet["applied"];
}

/** Tests of which `stream` gives every group, and `groups` may have only the first. */
export type StreamedGroups = NonNullable<TestSet["applied"]> & { readonly stream?: AsyncIterable<TestGroup> };

/** The user's tests, each checked against the test mode and its expected response before it is handed on. */
export class CheckedTests implements AsyncIterable<readonly Pair[]> {
  private summary: TestsRead = { testCount: 0 };
  private grouped?: GroupedTests;
  private first?: Promise<IteratorResult<readonly Pair[], void>>;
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
    this.batches = this.checked(readBatches(input, setting, reading));
  }

  /** The groups of the first batch, if the file has groups. A batch of pairs is then what `mainPairs` gives. */
  async groups(): Promise<GroupedTests | undefined> {
    await (this.first ??= this.batches.next());
    return this.grouped;
  }

  /** For a file with groups. Only once `stream` has run to its end does the rest hold what is kept of them. */
  inGroups(): StreamedGroups {
    const held = new HeldGroups(this.file, true);
    const batches = this[Symbol.asyncIterator]();
    const current = (): GroupedTests => this.grouped!;

    async function* stream(): AsyncGenerator<TestGroup, void> {
      while (!(await batches.next()).done) {
        held.add(current());
        yield* current().groups;
      }
    }
    return Object.assign(held, { stream: stream() });
  }

  /** There is one pass: a reader that stops early leaves the rest to `finish`. */
  [Symbol.asyncIterator](): AsyncIterator<readonly Pair[], void> {
    return {
      next: () => {
        const { first } = this;
        this.first = undefined;
        return first ?? this.batches.next();
      },
    };
  }

  /** Reads and checks whatever is left. */
  async finish(): Promise<TestsRead> {
    while (!(await this.batches.next()).done);
    return this.summary;
  }

  /** All the tests at once, if they come in one batch. */
  async whole(): Promise<LoadedTests> {
    let pairs: readonly Pair[] = [];
    for await (const all of this) pairs = all;
    return { ...this.summary, pairs, applied: this.grouped };
  }

  private async *checked(batches: AsyncIterable<Batch>): AsyncGenerator<readonly Pair[], void> {
    let leftOut = 0;
    for await (const batch of batches) {
      if ("groups" in batch) {
        const { comparison, ungraded, launch } = (this.grouped = batch);
        const pairs = mainPairs(batch, this.setting);
        leftOut += testCountOf(batch) - pairs.length;
        this.summary = { testCount: this.summary.testCount + testCountOf(batch), comparison, ungraded, launch };
        yield pairs;
        continue;
      }

      const { pairs, comparison } = this.check(batch);
      const earlier = this.summary.comparison;
      this.summary = {
        testCount: this.summary.testCount + pairs.length,
        comparison: earlier && comparison ? joinComparisons(earlier, comparison) : comparison,
      };
      yield pairs;
    }
    warnOfLeftOut(leftOut, this.setting, this.file);
    if (this.singleVectors === 0) return;
    const rows = counted(this.singleVectors, "row");
    this.setting.job.warn(
      `${locate({ file: this.file })}nothing is launched by the ${rows} of one vector. They are paired up only in a file that has no other rows.`,
    );
  }

  private check(read: Rows): Omit<LoadedTests, "testCount"> {
    const { file } = this;
    const { chip, mode, job } = this.setting;
    const { circuit } = chip;
    if (read.isSequence)
      job.note(`${file ?? "the file"} has one vector a row: each is paired with the one before it.`);
    else if (this.vectors === 2) this.singleVectors += read.pairs.filter(({ v1, v2 }) => v1 === v2).length;
    const set = read.isSequence ? consecutivePairs(read) : read;
    enforceOnRows(set, this.setting, file);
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
  return new CheckedTests(tests, setting, { vectors }).whole();
}

/** A set may have been put together by hand, so it is checked as a file is. That may fill in values, hence the copy. */
function checkedSet(tests: TestSet, setting: Setting, vectors: 1 | 2): LoadedTests {
  const { chip, mode } = setting;
  if (tests.isStatic && vectors === 2) {
    throw new InputError(
      "these tests are single vectors, which launch nothing",
      "Give pairs, or `model: stuck-at`",
    );
  }

  const copied = (pairs: readonly Pair[], isStatic: boolean): Pair[] =>
    pairs.map(({ v1, v2 }) => {
      const second = v2.slice();
      return { v1: isStatic ? second : v1.slice(), v2: second };
    });
  const given = appliedPairs(chip, tests);
  if (!tests.applied) {
    const pairs = copied(given, tests.isStatic);
    enforceTestMode(chip.circuit, { pairs }, mode);
    return { pairs, testCount: pairs.length };
  }

  const groups = tests.applied.groups.map((group) => {
    const { capture, launch, inputLaunch } = group;
    const pairs = copied(group.pairs, launch === "static");
    const own = { ...mode, launch: launch === "static" ? undefined : launch, inputLaunch };
    if (!setsControls(group)) enforceTestMode(capture.circuit, { pairs }, own);
    return { ...group, pairs };
  });
  const applied = { resetTests: [], chainTest: false, ...tests.applied, groups };
  const pairs = mainPairs(applied, setting);
  warnOfLeftOut(testCountOf(applied) - pairs.length, setting);
  return { pairs, applied, testCount: given.length };
}

/** Pairs of the main capture, and the groups of the chip's other captures for its logic. */
interface ObedientTests extends Pick<LoadedTests, "pairs" | "applied" | "testCount"> {
  readonly otherGroups: readonly TestGroup[];
}

/**
 * Tests that stand beside others which assume the test mode, or beside proofs that do. So STIL, which may launch
 * in ways of its own, must obey the mode too. A single vector launches nothing, and a mode that would make it launch
 * leaves it out. With `asWritten`, a test is of use only where its file compares the whole response.
 */
export async function loadObedientTests(
  tests: TestSource,
  setting: Setting,
  { vectors = 2, asWritten = false }: { vectors?: 1 | 2; asWritten?: boolean } = {},
): Promise<ObedientTests> {
  const { chip, mode, job } = setting;
  const file = isTestSet(tests) ? undefined : fileOf(tests);
  const loaded = await loadTests(tests, setting, vectors);
  checkResponses(job, loaded.comparison);

  const mustLaunch = vectors === 2 && mode.launch !== "enhanced" && chip.circuit.flipFlopCount > 0;
  let leftOut = 0;
  const obedient = ({ circuit }: TestGroup["capture"], given: readonly Pair[]): readonly Pair[] => {
    const pairs =
      vectors === 1
        ? given.map(({ v2 }) => ({ v1: v2, v2 }))
        : given.filter(({ v1, v2 }) => !mustLaunch || v1 !== v2);
    leftOut += given.length - pairs.length;
    if (loaded.applied) enforceTestMode(circuit, { pairs }, mode, { file });
    return pairs;
  };

  const { main } = capturesOf(chip);
  const groups = loaded.applied && ownGroups(loaded.applied).filter((group) => !setsControls(group));
  const onMain = groups?.filter(({ capture }) => capture.circuit === main.circuit);
  const pairs = obedient(main, asWritten || !onMain ? loaded.pairs : onMain.flatMap((group) => group.pairs));
  const otherGroups = (groups ?? [])
    .filter((group) => hasChains(chip) && !onMain?.includes(group))
    .map(({ capture, pairs }) =>
      groupOf(capture, { pairs: obedient(capture, pairs), mode, isStatic: vectors === 1 }),
    );

  if (leftOut > 0)
    job.warn(
      `${locate({ file })}${counted(leftOut, "test")} of one vector cannot be launched on ${mode.launch}, and ${leftOut > 1 ? "are" : "is"} left out.`,
    );
  return { pairs, otherGroups, applied: loaded.applied, testCount: loaded.testCount - leftOut };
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
