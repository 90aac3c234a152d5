import { lesserEffort } from "@atspeed/atpg-core";
import { type PathOptions, PathProver } from "@atspeed/atpg-pdf";
import type { Delays, Logic, PathFault, RiseFall, TestRules } from "@atspeed/circuit";
import { PathLengths } from "@atspeed/pathsets";
import type { Job } from "@atspeed/tasks";
import { NO_LABEL } from "../graph/segments.js";
import { CircuitSegments } from "./circuit-segments.js";

export interface SearchSetting extends Pick<PathOptions, "sensitization" | "effort" | "pathBudgets"> {
  readonly circuit: Logic;
  readonly rules: TestRules;
  readonly delays: Delays;
  readonly size: number;
}

export interface SearchTask {
  readonly rising: boolean;
  readonly targets: readonly number[];
  /** Per segment, 1 if it still wants a path with this launch. */
  readonly wanted: Uint8Array;
}

interface SearchOutcome {
  readonly faults: PathFault[];
  readonly untestable: number[];
}

/** Finds a testable fault through each target, steering it through other segments that want one. */
export const searchJob: Job<SearchSetting, SearchTask, SearchOutcome> = {
  name: "segment-cover/search",
  revision: 2,
  prepare({ circuit, rules, delays, size, sensitization, effort, pathBudgets }) {
    const segments = new CircuitSegments(circuit, rules.observed, size);
    // A good path will do, so steering gets a small budget. The full one is for deciding if there is any.
    const steered = new PathProver(circuit, rules, {
      sensitization,
      effort: lesserEffort(effort),
      pathBudgets,
    });
    const thorough = new PathProver(circuit, rules, { sensitization, effort, pathBudgets });
    // Short paths have the fewest conditions, and are testable most often.
    const losses = new Float64Array(segments.labelCount).fill(-1);
    const shortest = [false, true].map((rising) => steeringDelays(segments, losses, delays, 0, rising));
    const { longest } = new PathLengths(circuit, delays, rules.observed);
    // A whole path's delay counts for less than one segment, so it only breaks ties.
    const delayShare = longest > 0 ? 0.5 / longest : 0;
    return async ({ rising, targets, wanted }) => {
      steered.clear();
      thorough.clear();
      const steering = steeringDelays(segments, gainsOf(segments, wanted), delays, delayShare, rising);
      const outcome: SearchOutcome = { faults: [], untestable: [] };
      const met = new Set<number>();
      for (const target of targets) {
        if (met.has(target)) continue;
        const run = segments.runOf(target);
        let { paths, exact } = await steered.longestThrough(run, steering);
        if (paths.length === 0 && !exact)
          ({ paths, exact } = await thorough.longestThrough(run, shortest[Number(rising)]));
        if (paths.length === 0 && exact) outcome.untestable.push(target);
        for (const { fault } of paths) {
          outcome.faults.push(fault);
          for (const segment of segments.on(fault)) met.add(segment);
        }
      }
      return outcome;
    };
  },
};

/** Per label, the share of the segments ending in that step that are wanted. */
function gainsOf(segments: CircuitSegments, wanted: Uint8Array): Float64Array {
  const { label, first, head, size, labelCount } = segments;
  const [gains, ways] = [new Float64Array(labelCount), new Float64Array(labelCount)];
  for (let arc = 0; arc < label.length; arc++) {
    if (label[arc] === NO_LABEL) continue;
    // A segment of one node is the arc after the step into that node.
    gains[label[arc]] += wanted[size === 1 ? first[head[arc]] : arc] ?? 0;
    ways[label[arc]]++;
  }
  return gains.map((gain, step) => gain / (ways[step] || 1));
}

/** Delays under which the longest fault has the most to gain, and no fault has the other launch. */
function steeringDelays(
  { firstPin, firstEndpoint }: CircuitSegments,
  gains: Float64Array,
  delays: Delays,
  delayShare: number,
  rising: boolean,
): Delays {
  const steer = ({ rise, fall }: RiseFall, firstLabel: number): RiseFall => ({
    rise: rise.map((delay, index) => gains[firstLabel + index] + delayShare * delay),
    fall: fall.map((delay, index) => gains[firstLabel + index] + delayShare * delay),
  });
  const sources = steer(delays.sources, 0);
  (rising ? sources.fall : sources.rise).fill(-Infinity);
  return { sources, pins: steer(delays.pins, firstPin), endpoints: steer(delays.endpoints, firstEndpoint) };
}
