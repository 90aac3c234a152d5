import {
  type LengthsThrough,
  type SmallDelayCoverage,
  smallDelayCoverage,
  testLongestThrough,
} from "@atspeed/atpg-pdf";
import type { Circuit, Delays, Pair } from "@atspeed/circuit";
import { type CaptureTiming, TimingMasks } from "@atspeed/fault-sim";
import { classifyLineFaults } from "../classify.js";
import { type Collapsed, collapse } from "../collapse.js";
import { generateLineTests, type LineTestOptions } from "../generate.js";
import { type LineTests } from "../outcome.js";
import { withoutRepeats } from "../repeats.js";
import { meetingRequired } from "../required.js";
import { settingOf } from "../setting.js";
import { testedLengths } from "./tested-lengths.js";

export interface TimingAwareOptions extends Omit<LineTestOptions, "model"> {
  /** Default: one unit per gate. */
  readonly delays?: Delays;
  /** Its excepted paths are not among the longest, and what it masks tests no path. */
  readonly timing?: CaptureTiming;
}

/** A line can lie on a non-robustly testable path and yet have no transition test. Such faults are left out. */
async function possibleFaults(circuit: Circuit, options: TimingAwareOptions): Promise<Collapsed> {
  const transition = { ...options, model: "transition" } as const;
  const { list, statusOf } = await classifyLineFaults(circuit, { ...transition, verify: false });
  return collapse(
    settingOf(circuit, transition),
    list.filter((_, at) => statusOf(at) !== "untestable"),
  );
}

function compare(
  circuit: Circuit,
  patterns: readonly Pair[],
  { representatives: faults, classOf }: Collapsed,
  found: LengthsThrough,
  options: TimingAwareOptions,
): SmallDelayCoverage {
  const maskOf = options.timing && new TimingMasks(circuit, options.timing).maskOf;
  const tested = testedLengths(circuit, patterns, { ...options, faults, maskOf });
  // A search that ran out of budget may have missed a path that a pair has tested.
  const perFault = (lengths: Float64Array): Float64Array =>
    Float64Array.from(classOf, (at) => Math.max(lengths[at], tested[at]));
  return smallDelayCoverage({
    tested: perFault(tested),
    longest: perFault(found.longest),
    bounds: perFault(found.bounds),
  });
}

/** Nothing after an abort: the longest paths are then unknown. */
export async function gradeSmallDelays(
  circuit: Circuit,
  patterns: readonly Pair[],
  options: Omit<TimingAwareOptions, "existing" | "fill" | "detections"> = {},
): Promise<SmallDelayCoverage | undefined> {
  const possible = await possibleFaults(circuit, options);
  const found = await testLongestThrough(circuit, possible.representatives, {
    ...options,
    sensitization: "non-robust",
  });
  return options.signal?.aborted ? undefined : compare(circuit, patterns, possible, found, options);
}

/**
 * Transition tests that go the long way: a path delay test, robust where one is easily found, for the longest testable
 * path through each line in each direction, then ordinary tests for the faults that those leave undetected.
 * There is no `smallDelays` if an abort came before the longest paths were known.
 */
export async function generateTimingAwareTests(
  circuit: Circuit,
  options: TimingAwareOptions = {},
): Promise<LineTests & { readonly smallDelays?: SmallDelayCoverage }> {
  const possible = await possibleFaults(circuit, options);
  const found = await testLongestThrough(circuit, possible.representatives, options);
  const isCutShort = options.signal?.aborted;

  // Path tests know nothing of required nets.
  const transition = { ...options, model: "transition" } as const;
  const { existing: given = [] } = options;
  const existing = [
    ...given,
    ...withoutRepeats(meetingRequired(settingOf(circuit, transition), found.patterns), given),
  ];
  const tests = await generateLineTests(circuit, { ...transition, existing });
  return isCutShort
    ? tests
    : { ...tests, smallDelays: compare(circuit, tests.patterns, possible, found, options) };
}
