// STIL is read in parts. A job that needs all its tests at once joins them; grading keeps only a sample.
import { InputError } from "@atspeed/circuit";
import type { ResetTest, TestGroup } from "@atspeed/pattern-io";
import { setsControls } from "./captures.js";
import type { GroupedTests, ReadGroup } from "./grouped.js";

const MOST_HELD_BYTES = 2 ** 30;
/** Of each capture and launch, a grader that streams keeps at least so much for sign-off. */
const SAMPLE_BYTES = 2 ** 24;
/** What the objects of a test take, beside its vectors. */
const TEST_BYTES = 512;

function bytesOf({ circuit }: TestGroup["capture"], tests: number): number {
  return tests * (TEST_BYTES + 2 * circuit.sourceCount);
}

/** The tests that are kept of a file that comes in parts. */
export class HeldGroups implements GroupedTests {
  readonly groups: ReadGroup[] = [];
  readonly resetTests: ResetTest[] = [];
  chainTest = false;
  readonly #bytesByKind = new Map<string, number>();
  #bytes = 0;

  /** With `keepsSample`, only the first tests of each kind are kept, and all that were made for control pins. */
  constructor(
    private readonly file: string | undefined,
    private readonly keepsSample: boolean,
  ) {}

  add({ groups, resetTests, chainTest }: GroupedTests): void {
    this.chainTest = chainTest;
    for (const test of resetTests) {
      this.#pay(bytesOf(test.capture, 1));
      this.resetTests.push(test);
    }

    const before = new Map(this.#bytesByKind);
    for (const group of groups) {
      const kind = `${group.capture.name} ${group.launch} ${!!group.isRepeat}`;
      const isForControls = setsControls(group) && !group.isRepeat;
      if (this.keepsSample && !isForControls && (before.get(kind) ?? 0) >= SAMPLE_BYTES) continue;

      const bytes = bytesOf(group.capture, group.pairs.length);
      this.#pay(bytes);
      this.#bytesByKind.set(kind, (this.#bytesByKind.get(kind) ?? 0) + bytes);
      this.groups.push(group);
    }
  }

  #pay(bytes: number): void {
    if ((this.#bytes += bytes) <= MOST_HELD_BYTES) return;
    const problem = `this job holds the tests in memory, and they take over ${MOST_HELD_BYTES} bytes`;
    throw new InputError(problem, "Split the file, or only grade it", { file: this.file });
  }
}

export async function joinedGroups(parts: AsyncIterable<GroupedTests>, file?: string): Promise<GroupedTests> {
  const held = new HeldGroups(file, false);
  let last: GroupedTests | undefined;
  for await (last of parts) held.add(last);
  return { ...last, groups: held.groups, resetTests: held.resetTests, chainTest: held.chainTest };
}
