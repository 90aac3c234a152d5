import { checkGivenPairs } from "@atspeed/atpg-core";
import type { Circuit, Pair } from "@atspeed/circuit";
import { gradeLineFaults } from "@atspeed/fault-sim";
import { type LineTests, outcomeOf, type Undetected } from "./outcome.js";
import { cover } from "./passes/cover.js";
import { shrink } from "./passes/shrink.js";
import { Tally, Verdict } from "./passes/tally.js";
import { checkRequired } from "./required.js";
import type { SearchOptions } from "./setting.js";
import { targetsOf } from "./targets.js";
import { verifyUntestable } from "./verify/verify.js";

export interface LineTestOptions extends SearchOptions {
  /** Pairs to start from, which must obey the test mode. They are kept, and only what they miss is added. */
  readonly existing?: readonly Pair[];
}

/** By `Verdict`. */
const IF_UNDETECTED = ["untargeted", "aborted", "untestable", "aborted"] as const;

/** Compact tests for transition or stuck-at faults. */
export async function generateLineTests(circuit: Circuit, options: LineTestOptions = {}): Promise<LineTests> {
  const { existing = [] } = options;
  const { setting, list, representatives: faults, classOf } = targetsOf(circuit, options);
  const { detections, model, rules } = setting;

  const wanted = new Int32Array(faults.length).fill(Math.min(detections, 2 ** 30));
  const applied = existing.map(({ v1, v2 }) => ({ v1: model === "stuck-at" ? v2 : v1, v2 }));
  if (existing.length > 0) {
    checkGivenPairs(circuit, rules, applied);
    checkRequired(setting, applied);
    const { timesDetected } = await gradeLineFaults(circuit, existing, {
      ...options,
      faults,
      signal: undefined,
    });
    timesDetected.forEach((times, at) => (wanted[at] -= times));
  }

  const tally = new Tally(wanted.slice(), detections > 1 ? applied : undefined);
  await cover({ ...setting, faults }, tally, "generating tests", options);
  const { verdicts } = tally;

  const open = faults
    .map((_, at) => at)
    .filter((at) => wanted[at] > 0 && verdicts[at] !== Verdict.Untestable);
  const covering = {
    patterns: tally.patterns,
    faults: open.map((at) => faults[at]),
    wanted: open.map((at) => wanted[at]),
    ticks: tally.ticks,
  };
  const added = options.signal?.aborted
    ? tally.patterns
    : await shrink({ ...setting, leaderTicks: tally.leaderTicks }, covering, options);

  const ifUndetected = (index: number): Undetected => IF_UNDETECTED[verdicts[classOf[index]]];
  if (options.verify)
    await verifyUntestable(
      setting,
      list.filter((_, at) => ifUndetected(at) === "untestable"),
      options,
    );
  return outcomeOf(circuit, [...existing, ...added], ifUndetected, { ...options, faults: list });
}
