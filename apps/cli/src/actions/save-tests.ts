import {
  type Chip,
  type TestSet,
  writePatterns,
  writePinTable,
  writePlayer,
  writeStil,
  writeTestbench,
} from "@atspeed/flow";
import { writeSpare } from "@atspeed/runner/files";
import type { Call } from "../frame/call.js";
import { reportLoss, writeOutput } from "../frame/output.js";
import { note, warn } from "../frame/terminal.js";

export interface SaveFlags {
  readonly output?: string;
  readonly responses?: boolean;
  readonly testbench?: string;
  readonly pinTable?: string;
  readonly player?: string;
  readonly inputDelay?: number;
}

type SaveCall = Call<unknown, SaveFlags>;
type TestFile = readonly [file: string, content: Iterable<string | Uint8Array>];

const STIL = /\.stil(\.gz)?$/i;

/** Whether the tests go through scan chains, which cannot launch as `--launch` does by default, and it is not given. */
export function needsCaptureLaunch({ circuit, scan }: Chip, { flags, isTyped }: SaveCall): boolean {
  const isSerial =
    STIL.test(flags.output ?? "") ||
    flags.pinTable !== undefined ||
    (flags.testbench !== undefined && !!scan?.chains.length);
  return isSerial && circuit.flipFlopCount > 0 && !isTyped("launch");
}

/**
 * The files for a tester that the flags ask for, none written yet. It throws if a tester could not apply the
 * tests, or if they fail on the good chip.
 */
export function testerFiles(
  chip: Chip,
  tests: TestSet,
  flags: SaveFlags,
  listeners: Call["listeners"] = {},
): TestFile[] {
  const { output, testbench, pinTable, player, inputDelay } = flags;
  const options = { inputDelay, ...listeners };
  const files: TestFile[] = [];
  if (output !== undefined && STIL.test(output)) files.push([output, writeStil(chip, tests, options)]);
  if (testbench !== undefined) files.push([testbench, writeTestbench(chip, tests, options)]);
  if (pinTable !== undefined) files.push([pinTable, writePinTable(chip, tests, options)]);
  if (player !== undefined) files.push([player, [writePlayer(chip, tests)]]);
  return files;
}

/** Writes the files that the flags ask for. Returns those that were written. */
export function saveTests(chip: Chip, tests: TestSet, { flags, listeners }: SaveCall): string[] {
  const { output, responses } = flags;
  const isPatternFile = output !== undefined && !STIL.test(output);
  const saved =
    isPatternFile && writeOutput(output, () => writePatterns(chip, tests, { responses })) ? [output] : [];
  try {
    for (const [file, content] of testerFiles(chip, tests, flags, listeners))
      if (writeOutput(file, content)) saved.push(file);
  } catch (error) {
    reportLoss(error);
  }
  return saved;
}

/** As `saveTests`, for tests that took work to make: if a file is lost, the message names one that keeps them. */
export function saveNewTests(chip: Chip, tests: TestSet, call: SaveCall): void {
  const { output, testbench, pinTable } = call.flags;
  const saved = saveTests(chip, tests, call);
  const lost = [output, testbench, pinTable].find((file) => file !== undefined && !saved.includes(file));
  if (lost === undefined) return;

  const kept =
    saved.find((file) => file === output) ?? writeSpare(lost, ".pat", () => writePatterns(chip, tests));
  if (kept === undefined) warn("the patterns could not be saved in any other place either.");
  else note(`the patterns are kept in ${kept}.`);
}
