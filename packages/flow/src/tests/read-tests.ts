import { type Comparison, compareResponses, enforceTestMode } from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import { fileOf } from "../job/input.js";
import { JOB_OPTIONS, type JobOptions, type Result, startJob } from "../job/job.js";
import { checkOptions } from "../job/options.js";
import type { Summary } from "../job/summary.js";
import { readWhole } from "./batches.js";
import { checkResponses } from "./checked.js";
import { type InputLaunchOption, MODE_OPTIONS, modeOf, type ModeOptions, requireLaunch } from "./mode.js";
import type { TestFile, TestSet } from "./test-set.js";

export interface ReadOptions extends ModeOptions, InputLaunchOption, JobOptions {}

export interface ReadTests extends TestSet, Result {
  /** Of the file's expected responses with the circuit's, if it has any. */
  readonly comparison?: Comparison;
  /** For STIL: its tests that give no pair, and are left out. */
  readonly ungraded?: number;
}

/** Reads a pattern file or STIL, and checks it against the mode. A file of pairs for flip-flops needs `launch`. */
export async function readTests(chip: Chip, input: TestFile, options: ReadOptions = {}): Promise<ReadTests> {
  checkOptions("readTests", options, [...MODE_OPTIONS, "inputLaunch", ...JOB_OPTIONS]);
  const job = startJob(options);
  const { circuit } = chip;
  const file = fileOf(input);
  const mode = modeOf(chip, options, job, "enhanced");

  const read = await readWhole(input, chip, job);
  const isStatic = read.pairs.every(({ v1, v2 }) => v1 === v2);
  if (!isStatic) requireLaunch(chip, options);

  // Among pairs, a single vector is applied twice, so it too must obey the launch mode.
  const pairs = read.pairs.map(({ v1, v2 }) => ({ v1, v2: v1 === v2 && !isStatic ? v2.slice() : v2 }));
  enforceTestMode(circuit, { pairs, lines: read.lines }, mode, { file });

  const stil = "comparison" in read ? read : undefined;
  const ungraded = stil?.ungraded;
  const comparison = stil?.comparison ?? compareResponses(circuit, read, mode, { file });
  checkResponses(job, comparison);

  const summary = (): Summary => ({
    json: { circuit: circuit.name, pairs: pairs.length, ungraded, mismatches: comparison?.mismatches },
    rows: [
      ["Circuit", circuit.name],
      [isStatic ? "Vectors" : "Pairs", pairs.length],
      ["Tests left out", ungraded || undefined],
      ["Mismatches", comparison?.mismatches],
    ],
  });
  return { pairs, mode, isStatic, comparison, ungraded, ...job.end(), summary };
}
