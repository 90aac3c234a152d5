import { irredundantPairs } from "@atspeed/atpg-core";
import type { Pair } from "@atspeed/circuit";
import { LineSimulator } from "@atspeed/fault-sim";
import { runInOrder, type RunOptions } from "@atspeed/tasks";
import { compactJob, type CompactSetting, type CompactTask } from "./task.js";

/** A further pass starts only while all the work so far is below this many ticks. */
const PASSES = {
  low: { most: 1, ticks: 0 },
  normal: { most: 4, ticks: 1e7 },
  high: { most: 24, ticks: 1e9 },
};
const LEAST_TASK_TICKS = 1e7;
/** A task encodes the whole circuit first, and must then do enough to repay that. */
const TASK_TICKS_PER_NET = 400;
/** Detections counted beyond those wanted: enough to find most spare pairs, and the faults that few pairs detect. */
const SPARE_DETECTIONS = 6;

export interface Demand {
  /** Testable faults, how many pairs should detect each, and how hard each seems. */
  readonly faults: Int32Array;
  readonly wanted: Int32Array;
  readonly hardness: Float64Array;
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
  const { faults, wanted, hardness } = demand;
  const simulator = new LineSimulator(setting.circuit, setting.rules.observed, setting.model);
  const limits = PASSES[setting.effort];
  const times = wanted.reduce((most, count) => Math.max(most, count), 1);
  let best: { patterns: Pair[]; met: number } | undefined;
  for (
    let pass = 0, ticks = 0;
    pass < limits.most && ticks <= limits.ticks && !options.signal?.aborted;
    pass++
  ) {
    const order = faults.map((_, at) => at).sort((a, b) => hardness[b] - hardness[a] || a - b);
    const made = await generatePass(
      setting,
      order.map((at) => faults[at]),
      order.map((at) => wanted[at]),
      pass,
      options,
    );
    ticks += made.ticks;

    const patterns = made.patterns.reverse();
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

async function generatePass(
  setting: CompactSetting,
  faults: Int32Array,
  wanted: Int32Array,
  pass: number,
  options: RunOptions,
): Promise<{ patterns: Pair[]; ticks: number }> {
  const ticks = Math.max(LEAST_TASK_TICKS, TASK_TICKS_PER_NET * setting.circuit.netCount);
  const made = { patterns: [] as Pair[], ticks: 0 };
  let task: CompactTask = { faults, wanted, stream: pass << 16, ticks };
  function* chain(): Generator<CompactTask, void> {
    while (task.faults.length > 0) yield task;
  }
  for await (const outcome of runInOrder(compactJob, setting, chain(), { ...options, window: 1 })) {
    made.patterns.push(...outcome.patterns);
    made.ticks += outcome.ticks;
    const isLeft = (_: number, at: number): boolean => outcome.wanted[at] > 0;
    task = {
      faults: task.faults.filter(isLeft),
      wanted: outcome.wanted.filter(isLeft),
      stream: task.stream + 1,
      ticks,
    };
    options.onProgress?.({
      phase: `generating tests, pass ${pass + 1}`,
      fraction: (1 - task.faults.length / faults.length) ** 8,
    });
  }
  return made;
}
