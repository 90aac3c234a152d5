// Which tests detect which faults. A fault is followed only until a few tests have detected it: that is enough to find
// the tests that can go, and the faults that hold the others in place.
import { IntList, type Pair } from "@atspeed/circuit";
import { LineSimulator } from "@atspeed/fault-sim";
import { type PackedPairs, PairPacker } from "@atspeed/logic-sim";
import { inSlices, type Job, runInOrder, type RunOptions } from "@atspeed/tasks";
import type { Setting } from "../setting.js";

/** Detections that are counted beyond those wanted. */
const SPARE_DETECTIONS = 4;
/** Each task simulates the whole fault-free circuit, so there are few of them. */
const TASKS = { most: 32, leastFaults: 10_000 };

interface CensusSetting extends Setting {
  readonly patterns: PackedPairs;
}

interface CensusTask {
  readonly faults: Int32Array;
  readonly wanted: Int32Array;
}

/** The output lists detections: the index of a fault in the task, then that of a test. */
export const censusJob: Job<CensusSetting, CensusTask, Int32Array> = {
  name: "atpg-tdf/census",
  revision: 2,
  prepare({ circuit, rules, model, patterns }) {
    const simulator = new LineSimulator(circuit, rules.observed, model);
    return ({ faults, wanted }) => {
      const found = new IntList();
      const counted = wanted.map((count) => count + SPARE_DETECTIONS);
      simulator.run(patterns, faults, counted, (fault, test) => {
        found.push(fault);
        found.push(test);
      });
      return found.items.slice(0, found.length);
    };
  },
};

/** Per test, the indices of faults that it detects. Nothing after an abort. */
export async function census(
  setting: Setting,
  tests: readonly Pair[],
  { faults, wanted }: CensusTask,
  options: RunOptions,
): Promise<Int32Array[] | undefined> {
  const [patterns] = new PairPacker(setting.circuit.sourceCount).slices(tests, tests.length);
  const size = Math.max(TASKS.leastFaults, Math.ceil(faults.length / TASKS.most));
  const wantedSlices = inSlices(wanted, size);
  const tasks = inSlices(faults, size).map((slice, at) => ({ faults: slice, wanted: wantedSlices[at] }));

  const lists = tests.map(() => new IntList());
  let first = 0;
  for await (const found of runInOrder(censusJob, { ...setting, patterns }, tasks, options)) {
    for (let at = 0; at < found.length; at += 2) lists[found[at + 1]].push(first + found[at]);
    first += size;
  }
  return options.signal?.aborted ? undefined : lists.map(({ items, length }) => items.subarray(0, length));
}
