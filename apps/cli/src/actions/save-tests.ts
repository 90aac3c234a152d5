import { existsSync } from "node:fs";
import { InputError } from "@atspeed/circuit";
import { type Chip, type TestSet, writePatterns, writeStil, writeTestbench } from "@atspeed/flow";
import type { Call } from "../frame/call.js";
import { writeOutput } from "../frame/output.js";
import { note } from "../frame/terminal.js";

export interface SaveFlags {
  readonly output?: string;
  readonly responses?: boolean;
  readonly testbench?: string;
  readonly inputDelay?: number;
}

type SaveCall = Call<unknown, SaveFlags>;
type TestFile = readonly [file: string, content: Iterable<string | Uint8Array>];

const STIL = /\.stil(\.gz)?$/i;

/** Whether the tests go through scan chains, which cannot launch as `--launch` does by default, and it is not given. */
export function needsCaptureLaunch({ circuit, scan }: Chip, { flags, isTyped }: SaveCall): boolean {
  const isSerial = STIL.test(flags.output ?? "") || (flags.testbench !== undefined && !!scan?.chains.length);
  return isSerial && circuit.flipFlopCount > 0 && !isTyped("launch");
}

/**
 * The STIL and the testbench that the flags ask for, neither written yet. It throws if a tester could not apply the
 * tests, or if they fail on the good chip.
 */
export function testerFiles(
  chip: Chip,
  tests: TestSet,
  flags: SaveFlags,
  listeners: Call["listeners"] = {},
): TestFile[] {
  const { output, testbench, inputDelay } = flags;
  const options = { inputDelay, ...listeners };
  const files: TestFile[] = [];
  if (output !== undefined && STIL.test(output)) files.push([output, writeStil(chip, tests, options)]);
  if (testbench !== undefined) files.push([testbench, writeTestbench(chip, tests, options)]);
  return files;
}

function savePatternFile(chip: Chip, tests: TestSet, { output, responses }: SaveFlags): boolean {
  if (output === undefined || STIL.test(output)) return false;
  writeOutput(output, writePatterns(chip, tests, { responses }));
  return true;
}

export function saveTests(chip: Chip, tests: TestSet, { flags, listeners }: SaveCall): void {
  const files = testerFiles(chip, tests, flags, listeners);
  savePatternFile(chip, tests, flags);
  for (const [file, content] of files) writeOutput(file, content);
}

/** A name beside a file that was asked for, which no file has yet. */
function sparePatternFile(beside: string): string {
  const stem = beside.replace(/\.(stil|s?v)(\.gz)?$/i, "");
  let name = `${stem}.pat`;
  for (let number = 2; existsSync(name); number++) name = `${stem}-${number}.pat`;
  return name;
}

/** As `saveTests`, for tests that took work to make: if they fail their replay, a pattern file still keeps them. */
export function saveNewTests(chip: Chip, tests: TestSet, call: SaveCall): void {
  const { flags, listeners } = call;
  const isKept = savePatternFile(chip, tests, flags);
  try {
    for (const [file, content] of testerFiles(chip, tests, flags, listeners)) writeOutput(file, content);
  } catch (error) {
    const beside = flags.output ?? flags.testbench;
    if (!(error instanceof InputError) || beside === undefined) throw error;

    const kept = isKept ? beside : sparePatternFile(beside);
    if (!isKept) writeOutput(kept, writePatterns(chip, tests));
    note(`the patterns are kept in ${kept}.`);
    throw error;
  }
}
