import { irredundantPairs } from "@atspeed/atpg-core";
import { type Pair, seededRandom } from "@atspeed/circuit";
import { LineSimulator } from "@atspeed/fault-sim";
import type { RunOptions } from "@atspeed/tasks";
import type { Region } from "../parts/regions.js";
import { complete } from "../setting.js";
import { generatePass } from "./pass.js";
import type { CompactSetting } from "./task.js";

/** A further pass starts only while all the work so far is below this many ticks. */
const PASSES = {
  low: { most: 1, ticks: 0 },
  normal: { most: 4, ticks: 1e7 },
  high: { most: 24, ticks: 1e9 },
};
/** Detections counted beyond those wanted: enough to find most spare pairs, and the faults that few pairs detect. */
const SPARE_DETECTIONS = 6;

interface Demand {
  /** Testable faults, how many pairs should detect each, and how hard each seems. */
  readonly faults: Int32Array;
  readonly wanted: Int32Array;
  readonly hardness: Float64Array;
  readonly regions: readonly Region[];
}

/**
 * A small set of pairs for the faults. Each pass generates a whole set, hardest faults first, and drops its
 * redundant pairs. The faults that held its last pairs in place count as harder in the next. The best set wins.
 */
export async function compactTests(
  setting: CompactSetting,
  demand: Demand,
  options: RunOptions,
): Promise<Pair[]> {
  const { faults, wanted, hardness, regions } = demand;
  const simulator = new LineSimulator(setting.circuit, setting.rules.observed, setting.model);
  const random = seededRandom(setting.seed, -1);
  const limits = PASSES[setting.effort];
  const times = wanted.reduce((most, count) => Math.max(most, count), 1);
  let best: { patterns: Pair[]; met: number } | undefined;
  for (
    let pass = 0, ticks = 0;
    pass < limits.most && ticks <= limits.ticks && !options.signal?.aborted;
    pass++
  ) {
    const workloads = regions.map(({ members, sources }) => {
      const order = members.toSorted((a, b) => hardness[b] - hardness[a] || a - b);
      const inOrder = (values: Int32Array): Int32Array => order.map((at) => values[at]);
      const isStubborn = new Uint8Array(order.length);
      return { sources, backlog: { faults: inOrder(faults), wanted: inOrder(wanted), isStubborn } };
    });
    const made = await generatePass(setting, workloads, pass, options);
    ticks += made.ticks;

    const patterns = made.cubes.reverse();
    complete(setting, patterns, { random, fill: setting.fill, order: setting.scanOrder });
    const detections = patterns.map((): number[] => []);
    const left = wanted.map((count) => count + SPARE_DETECTIONS);
    simulator.run(patterns, faults, left, (fault, pair) => detections[pair].push(fault));
    const kept = irredundantPairs(detections, faults.length, times)
      .map((pair) => patterns[pair])
      .reverse();
    const met = left.reduce((sum, missing) => sum - Math.max(0, missing - SPARE_DETECTIONS), 0);
    if (!best || met > best.met || (met === best.met && kept.length < best.patterns.length))
      best = { patterns: kept, met };
    detections.forEach((detected, fromLast) => {
      const lateness = 2 - fromLast / patterns.length;
      for (const fault of detected) {
        // A fault weighs half as much for each pair that it could spare.
        const spare = SPARE_DETECTIONS - left[fault];
        hardness[fault] += lateness / 2 ** spare / (wanted[fault] + spare);
      }
    });
  }
  return best?.patterns ?? [];
}
