import { type Chip, type TestSet, writePatterns, writeStil, writeTestbench } from "@atspeed/flow";
import type { Call } from "../frame/call.js";
import { writeOutput } from "../frame/output.js";

export interface SaveFlags {
  readonly output?: string;
  readonly responses?: boolean;
  readonly testbench?: string;
  readonly inputDelay?: number;
}

type TestFile = readonly [file: string, content: Iterable<string | Uint8Array>];

/** The files that the flags ask for, none of them written yet. It throws if a tester could not apply the tests. */
export function testFiles(
  chip: Chip,
  tests: TestSet,
  flags: SaveFlags,
  listeners: Call["listeners"] = {},
): TestFile[] {
  const { output, responses, testbench, inputDelay } = flags;
  const files: TestFile[] = [];
  if (output !== undefined) {
    const isStil = /\.stil(\.gz)?$/i.test(output);
    files.push([
      output,
      isStil
        ? writeStil(chip, tests, { inputDelay, ...listeners })
        : writePatterns(chip, tests, { responses }),
    ]);
  }
  if (testbench !== undefined)
    files.push([testbench, writeTestbench(chip, tests, { inputDelay, ...listeners })]);
  return files;
}

export function saveTests(chip: Chip, tests: TestSet, { flags, listeners }: Call<unknown, SaveFlags>): void {
  for (const [file, content] of testFiles(chip, tests, flags, listeners)) writeOutput(file, content);
}
