import { generatePathTests } from "@atspeed/atpg-pdf";
import { checkDelays, type Circuit, type Delays, type Pair, unitDelays } from "@atspeed/circuit";
import { classifyLineFaults } from "../classify.js";
import { type Collapsed, collapse } from "../collapse.js";
import { generateLineTests, type LineTestOptions } from "../generate.js";
import { type LineTests } from "../outcome.js";
import { withoutRepeats } from "../repeats.js";
import { meetingRequired } from "../required.js";
import { settingOf } from "../setting.js";
import { longestPathsThrough, type TimedSetting } from "./longest-task.js";
import { testedLengths } from "./tested-lengths.js";

export interface TimingAwareOptions extends Omit<LineTestOptions, "model"> {
  /** Default: one unit per gate. */
  readonly delays?: Delays;
}

/** How close the paths along which transition faults are detected come to the longest testable ones. */
export interface SmallDelayCoverage {
  /** The sum of the tested lengths over the sum of the longest ones; 1 if there are none. */
  readonly coverage: number;
  /** Testable faults whose line a testable path crosses in their direction, and those detected along the longest. */
  readonly onTestablePaths: bigint;
  readonly onLongestPath: bigint;
  /** False if the search through some line ran out of budget, so that the coverage may be too high. */
  readonly exact: boolean;
}

const TOLERANCE = 1e-9;

/** A line can lie on a non-robustly testable path and yet have no transition test. Such faults are left out. */
async function prepare(
  circuit: Circuit,
  options: TimingAwareOptions,
): Promise<Collapsed & { setting: TimedSetting }> {
  const transition = { ...options, model: "transition" } as const;
  const setting = { ...settingOf(circuit, transition), delays: options.delays ?? unitDelays(circuit) };
  checkDelays(circuit, setting.delays);

  const { list, statusOf } = await classifyLineFaults(circuit, { ...transition, verify: false });
  const possible = list.filter((_, at) => statusOf(at) !== "untestable");
  return { setting, ...collapse(setting, possible) };
}

function compare(
  classOf: Int32Array,
  tested: Float64Array,
  { lengths: found, exact }: { lengths: Float64Array; exact: boolean },
): SmallDelayCoverage {
  let [testedSum, longestSum, onTestablePaths, onLongestPath] = [0, 0, 0, 0];
  for (const at of classOf) {
    // A search that ran out of budget may have missed a path that a pair has tested.
    const longest = Math.max(found[at], tested[at]);
    if (longest === 0) continue;
    testedSum += tested[at];
    longestSum += longest;
    onTestablePaths++;
    if (tested[at] >= longest * (1 - TOLERANCE)) onLongestPath++;
  }
  const coverage = longestSum > 0 ? testedSum / longestSum : 1;
  return { coverage, onTestablePaths: BigInt(onTestablePaths), onLongestPath: BigInt(onLongestPath), exact };
}

/** Nothing after an abort: the longest paths are then unknown. */
export async function gradeSmallDelays(
  circuit: Circuit,
  patterns: readonly Pair[],
  options: Omit<TimingAwareOptions, "existing" | "fill" | "detections"> = {},
): Promise<SmallDelayCoverage | undefined> {
  const { setting, representatives, classOf } = await prepare(circuit, options);
  const longest = await longestPathsThrough(setting, representatives, options);
  if (options.signal?.aborted) return undefined;
  return compare(classOf, testedLengths(setting, patterns, representatives), longest);
}

/**
 * Transition tests that go the long way: a path delay test, robust where there is one, for the longest testable
 * path through each line in each direction, then ordinary tests for the faults that those leave undetected.
 * There is no `smallDelays` if an abort came before the longest paths were known.
 */
export async function generateTimingAwareTests(
  circuit: Circuit,
  options: TimingAwareOptions = {},
): Promise<LineTests & { readonly smallDelays?: SmallDelayCoverage }> {
  const { setting, representatives, classOf } = await prepare(circuit, options);
  const longest = await longestPathsThrough(setting, representatives, options);
  const isCutShort = options.signal?.aborted;
  const { patterns } = await generatePathTests(circuit, { ...options, target: { faults: longest.paths } });
  const { existing: given = [] } = options;
  // Path tests know nothing of required nets.
  const existing = [...given, ...withoutRepeats(meetingRequired(setting, patterns), given)];
  const tests = await generateLineTests(circuit, { ...options, model: "transition", existing });
  if (isCutShort) return tests;
  return {
    ...tests,
    smallDelays: compare(classOf, testedLengths(setting, tests.patterns, representatives), longest),
  };
}
