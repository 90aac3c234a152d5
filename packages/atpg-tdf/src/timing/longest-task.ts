import { lesserEffort } from "@atspeed/atpg-core";
import { PathProver } from "@atspeed/atpg-pdf";
import type { Delays, PathFault } from "@atspeed/circuit";
import { lineFaultOf } from "@atspeed/fault-sim";
import { PathSet } from "@atspeed/pathsets";
import { type Job, runInOrder, type RunOptions } from "@atspeed/tasks";
import { batchesInConeOrder } from "../cone-order.js";
import type { Setting } from "../setting.js";

export interface TimedSetting extends Setting {
  readonly delays: Delays;
}

interface LongestOutcome {
  /** Per fault; 0 if no testable path crosses it. */
  readonly lengths: Float64Array;
  /** The `data` of the set of those paths. */
  readonly paths: Int32Array;
  readonly exact: boolean;
}

const FAULTS_PER_TASK = 512;

export const longestJob: Job<TimedSetting, Int32Array, LongestOutcome> = {
  name: "atpg-tdf/longest",
  revision: 2,
  prepare({ circuit, rules, effort, delays }) {
    // The prover's own budget is for a single question, and here there is one per line.
    const prover = new PathProver(circuit, rules, { effort: lesserEffort(effort) });
    return async (faults) => {
      prover.clear();
      const lengths = new Float64Array(faults.length);
      const found: PathFault[] = [];
      let exact = true;
      for (let at = 0; at < faults.length; at++) {
        const { net, pin, endpoint, value } = lineFaultOf(circuit, faults[at]);
        const segment = { net, pins: pin === undefined ? [] : [pin], endpoint, rising: value === 0 };
        const search = await prover.longestThrough(segment, delays);
        exact &&= search.exact;
        for (const { fault, length } of search.paths) {
          lengths[at] = length;
          found.push(fault);
        }
      }
      return { lengths, paths: PathSet.of(circuit, found).data, exact };
    };
  },
};

/** For each transition fault, the longest testable path that crosses its line in its direction. */
export async function longestPathsThrough(
  setting: TimedSetting,
  faults: Int32Array,
  options: RunOptions,
): Promise<{ lengths: Float64Array; paths: PathSet; exact: boolean }> {
  const { circuit } = setting;
  const batches = batchesInConeOrder(
    circuit,
    faults,
    faults.map((_, at) => at),
    FAULTS_PER_TASK,
  );
  const lengths = new Float64Array(faults.length);
  const sets: PathSet[] = [];
  let exact = true;
  for await (const outcome of runInOrder(
    longestJob,
    setting,
    batches.map((batch) => batch.map((at) => faults[at])),
    options,
  )) {
    batches[sets.length].forEach((fault, at) => (lengths[fault] = outcome.lengths[at]));
    exact &&= outcome.exact;
    sets.push(PathSet.fromData(circuit, outcome.paths));
    options.onProgress?.({
      phase: "seeking the longest path through each line",
      fraction: sets.length / batches.length,
    });
  }
  return { lengths, paths: PathSet.of(circuit).union(sets), exact };
}
