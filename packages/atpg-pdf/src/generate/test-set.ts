import type { Circuit, Pair } from "@atspeed/circuit";
import { gradePathFaults, type PathGrade } from "@atspeed/fault-sim";
import { PathSet } from "@atspeed/pathsets";
import { runInOrder } from "@atspeed/tasks";
import { budgetsOf } from "../budgets.js";
import type { TimedOptions } from "../longest/overall.js";
import { packJob, type PackOutcome, type PackSetting, type PackTask } from "./pack-task.js";
import { slicesOf } from "./slices.js";

/** The patterns of a run, as they accumulate. */
export class TestSet {
  readonly patterns: Pair[] = [];
  /** No set of fewer pairs gives the faults packed so far the same kinds of test. */
  lowerBound = 0;
  /** No grading has run out of its budget. */
  isExact = true;
  private tasksMade = 0;
  private graded = 0;
  private detected: PathGrade["sets"];

  constructor(
    private readonly circuit: Circuit,
    private readonly setting: PackSetting,
    private readonly options: TimedOptions,
  ) {
    this.detected = { detected: PathSet.of(circuit), robust: PathSet.of(circuit) };
  }

  /** What the patterns so far detect. Only those added since the last call are simulated. */
  grade(): PathGrade["sets"] {
    if (this.graded === this.patterns.length) return this.detected;
    const { sets, exact } = gradePathFaults(this.circuit, this.patterns.slice(this.graded), this.options);
    const { detected, robust } = this.detected;
    this.graded = this.patterns.length;
    this.isExact &&= exact;
    return (this.detected = { detected: detected.union(sets.detected), robust: robust.union(sets.robust) });
  }

  /** Adds tests for faults that are known to be testable. */
  async add(robust: PathSet, nonRobust: PathSet, setting = this.setting): Promise<void> {
    const { faultsPerSlice, slicesAhead, faultsAfterAbort } = budgetsOf(setting);
    const faults = Number(robust.count() + nonRobust.count());
    const count = Math.ceil(faults / faultsPerSlice);
    let merged = 0;
    for await (const outcome of runInOrder(packJob, setting, this.tasks(robust, nonRobust, count), {
      ...this.options,
      window: slicesAhead,
    })) {
      this.merge(outcome);
      merged++;
      this.options.onProgress?.({ phase: "packing faults into pairs", fraction: merged / count });
    }
    if (merged === count) return;
    // The last of the finer slices lies within what is left.
    const finer = Math.ceil(faults / faultsAfterAbort);
    const [last] = this.tasks(robust, nonRobust, finer, finer - 1);
    for await (const outcome of runInOrder(packJob, setting, [{ ...last, effort: "low" }]))
      this.merge(outcome);
  }

  private *tasks(robust: PathSet, nonRobust: PathSet, count: number, first = 0): Generator<PackTask, void> {
    const [robustSlice, nonRobustSlice] = [slicesOf(robust, count), slicesOf(nonRobust, count)];
    for (let index = first; index < count; index++) {
      const { effort } = this.setting;
      const dropped = this.grade();
      yield {
        robust: robustSlice(index).difference(dropped.robust).data,
        nonRobust: nonRobustSlice(index).difference(dropped.detected).data,
        effort,
        stream: this.tasksMade++,
      };
    }
  }

  private merge({ patterns, lowerBound }: PackOutcome): void {
    for (const pair of patterns) this.patterns.push(pair);
    this.lowerBound = Math.max(this.lowerBound, lowerBound);
  }
}
