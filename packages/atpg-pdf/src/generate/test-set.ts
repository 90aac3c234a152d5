import { fillPairs } from "@atspeed/atpg-core";
import { type Circuit, type Pair, seededRandom } from "@atspeed/circuit";
import { calmedPairs, gradePathFaults, type PathGrade } from "@atspeed/fault-sim";
import { exceptedAmong, PathSet } from "@atspeed/pathsets";
import { runInOrder } from "@atspeed/tasks";
import { budgetsOf } from "../budgets.js";
import { packJob, type PackOutcome, type PackSetting, type PackTask } from "./pack-task.js";
import type { Run } from "./run.js";
import { slicesOf } from "./slices.js";

/** The patterns of a run, as they accumulate. */
export class TestSet {
  readonly patterns: Pair[];
  /** No set of fewer pairs gives the faults packed so far the same kinds of test. */
  lowerBound = 0;
  /** No grading has run out of its budget. */
  isExact = true;
  private tasksMade = 0;
  private graded = 0;
  private detected: PathGrade["sets"];

  private readonly circuit: Circuit;
  private readonly setting: PackSetting;
  private readonly options: Run["options"];

  constructor(
    private readonly run: Run,
    private readonly packsAfterStop: boolean,
  ) {
    const { circuit, rules, effort, pathBudgets, fill, seed, scanOrder } = run.setting;
    this.circuit = run.circuit;
    this.options = run.options;
    this.setting = { circuit, rules, effort, pathBudgets, fill, seed, scanOrder };
    this.patterns = [...run.existing];
    this.detected = { detected: PathSet.of(run.circuit), robust: PathSet.of(run.circuit) };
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

  /** Adds tests for faults that are known to be testable, unless they are excepted. */
  async add(...testable: [robust: PathSet, nonRobust: PathSet]): Promise<void> {
    const {
      masks,
      setting: { exceptions = [], fill },
    } = this.run;
    const [robust, nonRobust] = testable.map((set) =>
      exceptions.length > 0 ? set.difference(exceptedAmong(set, exceptions)) : set,
    );
    const first = this.patterns.length;
    await this.pack(robust, nonRobust, this.setting);
    if (this.options.signal?.aborted) return;

    // The solver knows that a net and its complement differ, whatever their value. Simulation with x does not.
    if (fill === "x") await this.pack(robust, nonRobust, { ...this.setting, fill: "0" });
    if (masks)
      this.addUseful(
        calmedPairs(this.circuit, this.setting.rules, masks, this.patterns.slice(first)),
        robust.union(nonRobust),
      );
  }

  /** Adds these cubes as they are, only filled. */
  addCubes(cubes: readonly Pair[]): void {
    const { rules, fill, seed, scanOrder } = this.setting;
    fillPairs(this.circuit, rules, cubes, { fill, random: seededRandom(seed), order: scanOrder });
    this.merge({ patterns: cubes, lowerBound: 0 });
  }

  /** Adds the candidates that detect something wanted and still missed. It halves them, since most do not. */
  private addUseful(candidates: readonly Pair[], wanted: PathSet): void {
    let missed = wanted.difference(this.grade().detected);
    const parts = [candidates];
    for (let part = parts.pop(); part && missed.count() > 0n; part = parts.pop()) {
      const left = missed.difference(gradePathFaults(this.circuit, part, this.options).sets.detected);
      if (left.count() === missed.count()) continue;

      if (part.length > 1) parts.push(part.slice(part.length >> 1), part.slice(0, part.length >> 1));
      else {
        this.patterns.push(part[0]);
        missed = left;
      }
    }
  }

  private async pack(robust: PathSet, nonRobust: PathSet, setting: PackSetting): Promise<void> {
    const { faultsPerSlice, slicesAhead, faultsAfterAbort } = budgetsOf(this.run.setting);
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
    if (merged === count || !this.packsAfterStop) return;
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
