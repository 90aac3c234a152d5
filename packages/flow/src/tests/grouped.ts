// Files that say themselves how each test is applied: STIL, and pattern files of version 2.
import { InputError, type Launch, locate, type Pair } from "@atspeed/circuit";
import { counted } from "@atspeed/netlist-io";
import {
  compareResponses,
  type Comparison,
  enforceTestMode,
  joinComparisons,
  parseTestSet,
  type ResetTest,
  type StilOptions,
  type StilStream,
  streamStil,
  type TestGroup,
} from "@atspeed/pattern-io";
import { allCaptures, capturesOf, controlCapturesOf, setsControls } from "./captures.js";
import type { Setting } from "./mode.js";

export interface ReadGroup extends TestGroup {
  readonly lines?: readonly number[];
  /** Its tests also stand in another group. */
  readonly isRepeat?: boolean;
}

export interface GroupedTests {
  /** A whole file has at least one. */
  readonly groups: readonly ReadGroup[];
  readonly resetTests: readonly ResetTest[];
  readonly chainTest: boolean;
  readonly launch?: Launch | "stil";
  readonly comparison?: Comparison;
  /** For STIL: its tests that give no pair. */
  readonly ungraded?: number;
}

/** Only the line models tell captures apart. */
export function gradesGroups({ model }: Setting): boolean {
  return model !== undefined && model !== "path" && model !== "iddt-path";
}

/** The supply current shows a fault whether or not the response is compared. */
function needsResponse({ model }: Setting): boolean {
  return model !== undefined && !model.startsWith("iddt");
}

/** The main capture pulses all clocks and hides the other edge, so it comes last. */
function capturesWanted(setting: Setting): Pick<StilOptions, "captures" | "staticCaptures"> {
  const { chip, model, wantsAllCaptures } = setting;
  if (!gradesGroups(setting) && !wantsAllCaptures) return {};

  const { main, static: still, atSpeed } = capturesOf(chip);
  const staticCaptures =
    gradesGroups(setting) && model !== "stuck-at"
      ? []
      : [...still, ...(controlCapturesOf(chip)?.captures ?? [])];
  return { captures: [...atSpeed, main], staticCaptures };
}

/** In parts, each with the counts of the file so far. */
export async function* groupsOfStil(stream: StilStream, setting: Setting): AsyncGenerator<GroupedTests, void> {
  const { chip, mode, job } = setting;
  const { main } = capturesOf(chip);
  const isMasked = ({ unobserved, capture, isRepeat }: ReadGroup): boolean =>
    !isRepeat && !!unobserved?.includes(1, mode.maskOutputs ? capture.circuit.outputCount : 0);
  let [masked, hasMasks, hasGroups] = [0, false, false];

  const options = { ...capturesWanted(setting), onWarning: job.warn, signal: job.run.signal };
  for await (const read of streamStil(stream, main, options)) {
    const { resetTests, chainTest, comparison, ungraded } = read;
    masked = read.masked;
    hasMasks ||= read.groups.some(isMasked);

    // Sign-off tries ordinary tests on the control pins by itself, so it needs only the repeats that check more.
    const groups: ReadGroup[] = read.groups.filter(({ isRepeat, unobserved }) => !(isRepeat && unobserved));
    if (groups.length === 0 && !hasGroups) groups.push({ capture: main, launch: "static", pairs: [] });
    hasGroups = true;
    yield { groups, resetTests, chainTest, comparison, ungraded, launch: "stil" };
  }

  if (!gradesGroups(setting) || !needsResponse(setting) || !hasMasks) return;
  const values = counted(masked, "known response value");
  job.warn(
    `${locate(stream)}the file leaves ${values} unchecked. No fault is credited where it would show only there.`,
  );
}

export function groupsOfVersion2(bytes: Uint8Array, { chip, mode }: Setting, file?: string): GroupedTests {
  const { groups, resetTests = [], chainTest = false } = parseTestSet(bytes, allCaptures(chip), { file });

  let comparison: Comparison | undefined;
  for (const group of groups) {
    const { capture, inputLaunch } = group;
    const launch = group.launch === "static" ? undefined : group.launch;
    if (launch && mode.launch !== "enhanced" && mode.launch !== launch) {
      const place = { file, line: group.lines?.[0] };
      throw new InputError(`these tests are launched on ${launch}`, "Leave out `launch`", place);
    }

    const own = {
      ...(setsControls(group) ? {} : mode),
      launch,
      inputLaunch,
      maskOutputs: mode.maskOutputs || group.maskOutputs,
    };
    enforceTestMode(capture.circuit, group, own, { file });
    const compared = compareResponses(capture.circuit, group, own, { file });
    comparison = comparison && compared ? joinComparisons(comparison, compared) : (comparison ?? compared);
  }

  const [launch] = groups.flatMap((group) => (group.launch === "static" ? [] : group.launch));
  return { groups, resetTests, chainTest, comparison, launch };
}

/** Each test once. */
export function ownGroups({ groups }: { readonly groups: readonly ReadGroup[] }): ReadGroup[] {
  return groups.filter(({ isRepeat }) => !isRepeat);
}

/**
 * The pairs for a job that knows one circuit and no masks: those of the main capture, and where faults are to show in
 * the response, only those whose response is compared in full.
 */
export function mainPairs(read: GroupedTests, setting: Setting): Pair[] {
  const { chip, mode } = setting;
  const { circuit } = chip;
  const isUsable = ({ capture, unobserved, maskOutputs }: ReadGroup): boolean => {
    const isMasked =
      unobserved?.includes(1, mode.maskOutputs ? circuit.outputCount : 0) ??
      (maskOutputs && !mode.maskOutputs);
    return capture.circuit === circuit && !(needsResponse(setting) && isMasked);
  };

  return read.groups.filter(isUsable).flatMap((group) => group.pairs);
}

/** Of the tests that `mainPairs` does not give. */
export function warnOfLeftOut(leftOut: number, setting: Setting, file?: string): void {
  if (leftOut <= 0 || gradesGroups(setting)) return;
  setting.job.warn(
    `${locate({ file })}this leaves out ${counted(leftOut, "test")} for other captures than the main one, or with response values unchecked.`,
  );
}

export function testCountOf(read: GroupedTests): number {
  return ownGroups(read).reduce((sum, { pairs }) => sum + pairs.length, 0);
}
