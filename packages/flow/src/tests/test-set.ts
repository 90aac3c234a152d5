import { InputError, type Pair } from "@atspeed/circuit";
import type { TestSet as AppliedTests, TesterMode } from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import type { ModelName } from "../faults/model-names.js";
import type { Input } from "../job/input.js";

/** Tests that say how they are applied. */
export interface TestSet {
  readonly pairs: readonly Pair[];
  /** What the tester does. Every pair obeys it. */
  readonly mode: TesterMode;
  /** A test is its `v2` alone, and nothing is launched. */
  readonly isStatic: boolean;
  /** The faults that they were made for, if that is known. */
  readonly model?: ModelName;
  /**
   * For a chip with chains: the same pairs by the clocks that they pulse, and the tests of its chains, resets and
   * clock gates. Where this is present, it is what is written and graded.
   */
  readonly applied?: AppliedTests;
}

/** A pattern file or STIL that is too large to hold. */
interface StreamedInput {
  readonly file: string;
  /** Its unpacked bytes. The first chunk must be enough to tell the format by, and each lasts until the next. */
  stream(onRead?: (fraction: number) => void): AsyncIterable<Uint8Array>;
  /** Opens a file that STIL names in an `Include` statement. */
  readonly include?: (name: string) => TestFile;
}

/** A pattern file or STIL. */
export type TestFile = Input | StreamedInput;

export type TestSource = TestSet | TestFile;

/** Throws for pairs that come without their mode, which are neither a set nor a file. */
export function isTestSet(source: TestSource | undefined): source is TestSet {
  if (typeof source !== "object" || source === null) return false;
  if ("pairs" in source && source.mode) return true;
  if ("pairs" in source || Array.isArray(source)) throw notATestSet();
  return false;
}

function notATestSet(): InputError {
  return new InputError("these are not tests with a mode", "Give what generateTests or readTests returns");
}

/** The pairs as the tester applies them. Throws if they are not this chip's. */
export function appliedPairs({ circuit }: Chip, tests: TestSet): readonly Pair[] {
  if (!isTestSet(tests)) throw notATestSet();
  if (
    tests.pairs.some(({ v1, v2 }) => v1.length !== circuit.sourceCount || v2.length !== circuit.sourceCount)
  ) {
    throw new InputError(`the tests do not fit ${circuit.name}`, "Give the chip that they were made for");
  }
  return tests.isStatic ? tests.pairs.map(({ v2 }) => ({ v1: v2, v2 })) : tests.pairs;
}
