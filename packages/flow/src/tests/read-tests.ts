import type { Launch } from "@atspeed/circuit";
import {
  type Comparison,
  compareResponses,
  enforceTestMode,
  type PatternSet,
  type TestGroup,
} from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import { fileOf } from "../job/input.js";
import { JOB_OPTIONS, type JobOptions, type Result, startJob } from "../job/job.js";
import { checkOptions } from "../job/options.js";
import type { Summary } from "../job/summary.js";
import { readWhole } from "./batches.js";
import { hasChains, setsControls } from "./captures.js";
import { checkResponses } from "./checked.js";
import { type GroupedTests, ownGroups } from "./grouped.js";
import {
  enforceOnRows,
  type InputLaunchOption,
  MODE_OPTIONS,
  modeOf,
  type ModeOptions,
  requireLaunch,
  type Setting,
} from "./mode.js";
import type { TestFile, TestSet } from "./test-set.js";

export interface ReadOptions extends ModeOptions, InputLaunchOption, JobOptions {
  /** In place of `launch`, for a file that does not say how its pairs launch. */
  readonly defaultLaunch?: Launch;
}

export interface ReadTests extends TestSet, Result {
  /** Of the file's expected responses with the circuit's, if it has any. */
  readonly comparison?: Comparison;
  /** For STIL: its tests that give no pair, and are left out. */
  readonly ungraded?: number;
}

type Read = Omit<ReadTests, keyof Result>;

/** Reads a pattern file or STIL, and checks it against the mode. Pairs for flip-flops in version 1 need `launch`. */
export async function readTests(chip: Chip, input: TestFile, options: ReadOptions = {}): Promise<ReadTests> {
  checkOptions("readTests", options, [...MODE_OPTIONS, "inputLaunch", "defaultLaunch", ...JOB_OPTIONS]);
  const job = startJob(options);
  const { circuit } = chip;
  const file = fileOf(input);
  const setting = { chip, job, mode: modeOf(chip, options, job, "enhanced"), wantsAllCaptures: true };

  const whole = await readWhole(input, setting);
  const launch = options.launch ?? options.defaultLaunch;
  const ofRows = { ...setting, mode: { ...setting.mode, launch: launch ?? "enhanced" } };
  const read = "groups" in whole ? fromGroups(whole, setting, file) : fromRows(whole, ofRows, file);
  const { isStatic, comparison, ungraded, applied } = read;
  if (!isStatic && !applied) requireLaunch(chip, { launch });
  checkResponses(job, comparison);

  const count = applied?.groups.reduce((sum, { pairs }) => sum + pairs.length, 0) ?? read.pairs.length;
  const summary = (): Summary => ({
    json: { circuit: circuit.name, pairs: count, ungraded, mismatches: comparison?.mismatches },
    rows: [
      ["Circuit", circuit.name],
      [isStatic ? "Vectors" : "Pairs", count],
      ["Tests left out", ungraded || undefined],
      ["Mismatches", comparison?.mismatches],
    ],
  });
  return { ...read, ...job.end(), summary };
}

/** Among pairs, a single vector is applied twice, so it too must obey the launch mode. */
function fromRows(rows: PatternSet, setting: Setting, file?: string): Read {
  const { chip, mode } = setting;
  const isStatic = rows.pairs.every(({ v1, v2 }) => v1 === v2);
  const pairs = rows.pairs.map(({ v1, v2 }) => ({ v1, v2: v1 === v2 && !isStatic ? v2.slice() : v2 }));
  enforceOnRows({ pairs, lines: rows.lines }, setting, file);
  return { pairs, mode, isStatic, comparison: compareResponses(chip.circuit, rows, mode, { file }) };
}

/** The groups keep their own launch. They are written afresh, so all that they could compare is compared. */
function fromGroups(read: GroupedTests, { chip, mode: given }: Setting, file?: string): Read {
  const { comparison, resetTests, chainTest } = read;
  const groups = ownGroups(read).map(
    ({ capture, launch, inputLaunch, maskOutputs, pairs, lines }): TestGroup => {
      const group = { capture, launch, inputLaunch, maskOutputs: given.maskOutputs || maskOutputs, pairs };
      if (!setsControls(group))
        enforceTestMode(capture.circuit, { pairs, lines }, { ...given, inputLaunch }, { file });
      return group;
    },
  );

  const logic = groups.filter((group) => !setsControls(group));
  const [launch] = logic.flatMap((group) => (group.launch === "static" ? [] : group.launch));
  const mode = {
    ...given,
    launch:
      given.launch === "enhanced" && chip.circuit.flipFlopCount > 0 ? (launch ?? "enhanced") : given.launch,
    inputLaunch: logic.some(({ inputLaunch }) => inputLaunch) || undefined,
  };
  return {
    pairs: logic.flatMap(({ pairs }) => pairs),
    mode,
    isStatic: launch === undefined,
    applied: {
      groups: groups.length > 0 ? groups : read.groups,
      resetTests,
      chainTest: hasChains(chip) || chainTest,
    },
    comparison,
    ungraded: read.ungraded && read.ungraded - resetTests.length,
  };
}
