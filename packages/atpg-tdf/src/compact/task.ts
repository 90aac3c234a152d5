import type { Fill } from "@atspeed/atpg-core";
import { type Pair, seededRandom } from "@atspeed/circuit";
import { type Hits, LineLanes } from "@atspeed/logic-sim";
import { type Job, yieldToHost } from "@atspeed/tasks";
import { keyOf, neighbourOf } from "../repeats.js";
import { complete, type Setting } from "../setting.js";
import { PairMaker } from "./pair-maker.js";

export interface CompactSetting extends Setting {
  readonly fill: Fill;
  readonly scanOrder: readonly number[];
}

export interface CompactTask {
  /** Testable faults, hardest first, and how many more pairs should detect each. */
  readonly faults: Int32Array;
  readonly wanted: Int32Array;
  /** Tells this task's random numbers from those of the others. */
  readonly stream: number;
  readonly ticks: number;
}

export interface CompactOutcome {
  readonly patterns: readonly Pair[];
  /** What is left of `wanted`. It is 0 also for a fault that was given up. */
  readonly wanted: Int32Array;
  readonly ticks: number;
}

/** With random fill, this many fills of a cube are simulated at once, and the one that detects most is kept. */
const FILLS = 32;

/** Each pair depends on what those before it detect, so these tasks form a chain. */
export const compactJob: Job<CompactSetting, CompactTask, CompactOutcome> = {
  name: "atpg-tdf/compact",
  prepare(setting, closed) {
    const { circuit, rules, model, fill, seed, scanOrder } = setting;
    const lanes = new LineLanes(circuit, rules.observed);

    return async ({ faults, stream, ticks, ...task }) => {
      const wanted = task.wanted.slice();
      const maker = new PairMaker(setting, faults);
      const random = seededRandom(seed, stream);
      const patterns: Pair[] = [];
      const made = new Set<string>();
      let live = faults.map((_, at) => at);
      let [spent, misses] = [0, 0];
      while (live.length > 0 && (misses > 0 || maker.ticks + spent < ticks)) {
        const target = live[0];
        const before = wanted[target];
        const cube = await maker.make(live, misses > 0);
        if (cube) {
          // An x can hide a detection that holds for both of its values. The last try has none.
          const how = fill === "x" && misses > 1 ? "0" : fill;
          let fills: Pair[] = Array.from({ length: how === "random" ? FILLS : 1 }, () => ({
            v1: cube.v1.slice(),
            v2: cube.v2.slice(),
          }));
          complete(setting, fills, random, how, scanOrder);
          const liveFaults = live.map((at) => faults[at]);
          let detected = lanes.detect(fills, 0, liveFaults, model);
          let best = bestLane(detected, live.length);
          if (best >= 0 && made.has(keyOf(fills[best]))) {
            // The solver gives the same faults the same cube, and a repeat is no further detection.
            const neighbours = Array.from({ length: FILLS }, () => neighbourOf(fills[best], random));
            complete(setting, neighbours, random, how, scanOrder);
            fills = neighbours.filter((pair) => !made.has(keyOf(pair)));
            if (fills.length > 0) detected = lanes.detect(fills, 0, liveFaults, model);
            best = fills.length > 0 ? bestLane(detected, live.length) : -1;
          }
          if (best >= 0) {
            patterns.push(fills[best]);
            made.add(keyOf(fills[best]));
            for (let hit = 0; hit < detected.count; hit++)
              wanted[live[detected.fault(hit)]] -= (detected.lanes(hit, 0) >>> best) & 1;
          }
          spent += circuit.netCount + live.length;
        }
        misses = wanted[target] < before ? 0 : misses + 1;
        if (!cube || misses > 2) wanted[target] = misses = 0;
        live = live.filter((at) => wanted[at] > 0);
        await yieldToHost();
        closed?.throwIfAborted();
      }
      return { patterns, wanted, ticks: maker.ticks + spent };
    };
  },
};

/** Of the first 32 lanes, the one that detects most, with the early and so harder faults counting more. -1 if none does. */
function bestLane(detected: Hits, faults: number): number {
  const scores = new Float64Array(32);
  let common = 0;
  for (let hit = 0; hit < detected.count; hit++) {
    const at = detected.fault(hit);
    const weight = 1 + (4 * (faults - at)) / faults;
    if (detected.lanes(hit, 0) === -1) common += weight;
    else
      for (let bits = detected.lanes(hit, 0); bits !== 0; bits &= bits - 1)
        scores[31 - Math.clz32(bits & -bits)] += weight;
  }
  const most = Math.max(...scores);
  return most + common > 0 ? scores.indexOf(most) : -1;
}
