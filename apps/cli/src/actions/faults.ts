import { InputError } from "@atspeed/circuit";
import * as flow from "@atspeed/flow";
import type { Call } from "../frame/call.js";
import { testsOf } from "../frame/input.js";
import { writeLongOutput } from "../frame/output.js";
import { present } from "../frame/present.js";
import { runOnChip } from "../frame/run.js";
import { note } from "../frame/terminal.js";
import { needsCaptureLaunch, type SaveFlags, saveNewTests, saveTests, testerFiles } from "./save-tests.js";

interface ListFlags {
  readonly saveFaults?: string;
  readonly statusCsv?: string;
  readonly signoffCsv?: string;
}

/** Grading thousands of pairs on tens of thousands of gates takes less, and a second thread only slows it down. */
const ALONE_MS = 250;

async function presentFaults(call: Call<unknown, ListFlags>, result: flow.FaultResult): Promise<void> {
  const { saveFaults, statusCsv, signoffCsv } = call.flags;
  if (saveFaults !== undefined) await writeLongOutput(saveFaults, () => result.faultList());
  if (statusCsv !== undefined) await writeLongOutput(statusCsv, () => result.statusCsv());
  if (signoffCsv !== undefined) await writeLongOutput(signoffCsv, () => result.signoffCsv());
  await present(call, result);
}

/** The lists that will be written, so that the job refuses before its work one that it could not give. */
function listsOf({ flags }: Call<unknown, ListFlags>): Pick<flow.ClassifyOptions, "lists"> {
  return { lists: (["statusCsv", "signoffCsv"] as const).filter((list) => flags[list] !== undefined) };
}

/** The command's file of tests, and the chip that it was written for. */
function withTests(
  chip: flow.Chip,
  { args, chipOptions }: Call<unknown>,
): Promise<[flow.Chip, flow.TestFile]> {
  return flow.chipForTests(chip, testsOf(args[1]), chipOptions);
}

export function classify(call: Call<flow.ClassifyOptions, ListFlags>): Promise<void> {
  return runOnChip(call, async (chip, options) =>
    presentFaults(call, await flow.classifyFaults(chip, { ...options, ...listsOf(call) })),
  );
}

export function atpg(call: Call<flow.GenerateOptions, ListFlags & SaveFlags>): Promise<void> {
  const { flags } = call;
  return runOnChip(call, async (loaded, options) => {
    const given = options.topUp as flow.TestFile | undefined;
    const [chip, topUp] = given ? await flow.chipForTests(loaded, given, call.chipOptions) : [loaded];
    const beforeSearch = (empty: flow.TestSet): void => void testerFiles(chip, empty, flags);
    const launch =
      options.model !== "stuck-at" && needsCaptureLaunch(chip, call) ? "capture" : options.launch;
    const tests = await flow.generateTests(chip, {
      ...options,
      ...listsOf(call),
      topUp,
      launch,
      beforeSearch,
    });

    saveNewTests(chip, tests, call);
    if (!flags.output && !flags.testbench && !flags.pinTable && !flags.json)
      note("the patterns are not saved. Add -o FILE to write them.");
    await presentFaults(call, tests);
  });
}

export function grade(call: Call<flow.GradeOptions, ListFlags>): Promise<void> {
  const { flags } = call;
  const inTasks = flags.redis !== undefined || flags.checkpoint !== undefined;
  const withoutCurve = flags.report === undefined;
  return runOnChip({ ...call, flags: { ...flags, aloneMs: ALONE_MS } }, async (chip, options) =>
    presentFaults(
      call,
      await flow.gradeTests(...(await withTests(chip, call)), {
        ...options,
        ...listsOf(call),
        inTasks,
        withoutCurve,
      }),
    ),
  );
}

export function estimate(call: Call<flow.EstimateOptions>): Promise<void> {
  return runOnChip(call, async (chip, options) =>
    present(call, await flow.estimateCoverage(...(await withTests(chip, call)), options)),
  );
}

export async function exportTests(call: Call<flow.ReadOptions, SaveFlags>): Promise<void> {
  if ([call.flags.output, call.flags.testbench, call.flags.pinTable].every((file) => file === undefined)) {
    throw new InputError("there is nothing to write", "Give -o FILE, --testbench FILE or both");
  }

  const [chip, file] = await withTests(await flow.loadChip(call.chipOptions), call);
  const launch = needsCaptureLaunch(chip, call)
    ? ({ launch: undefined, defaultLaunch: "capture" } as const)
    : {};
  const tests = await flow.readTests(chip, file, { ...call.options, ...launch });
  saveTests(chip, tests, call);
  await present(call, tests);
}
