// Compaction. The conditions of as many faults as the solver can meet together make one pair. No vector is fixed
// until then, so a later fault may have an earlier one met in another way.
import { type Effort, type Fill, fillPairs, Frames, packRequirements } from "@atspeed/atpg-core";
import { type Pair, seededRandom } from "@atspeed/circuit";
import { PathSet } from "@atspeed/pathsets";
import type { Job } from "@atspeed/tasks";
import { PathConditions } from "../conditions.js";
import type { Setting } from "../options.js";

export interface PackSetting extends Setting {
  readonly fill: Fill;
  readonly seed: number;
  readonly scanOrder: readonly number[];
}

/** Testable faults, as the `data` of path sets, by the kind of test that each is to get. */
export interface PackTask {
  readonly robust: Int32Array;
  readonly nonRobust: Int32Array;
  readonly effort: Effort;
  /** Tells this task's random numbers from those of the others. */
  readonly stream: number;
}

export interface PackOutcome {
  readonly patterns: readonly Pair[];
  readonly lowerBound: number;
}

export const packJob: Job<PackSetting, PackTask, PackOutcome> = {
  name: "atpg-pdf/pack",
  revision: 2,
  prepare({ circuit, rules, fill, seed, scanOrder }, signal) {
    const frames = new Frames(circuit, rules);
    const [robust, nonRobust] = [
      new PathConditions(frames, "robust"),
      new PathConditions(frames, "non-robust", fill === "x"),
    ];
    return async (task) => {
      frames.clear();
      const requirements = [
        ...Array.from(PathSet.fromData(circuit, task.robust), (fault) => robust.of(fault)),
        ...Array.from(PathSet.fromData(circuit, task.nonRobust), (fault) => nonRobust.of(fault)),
      ];
      const { groups, lowerBound } = await packRequirements(frames.solver, requirements, {
        effort: task.effort,
        seed,
        signal,
      });
      // The fullest pairs come first, so that a tester that runs short of memory loses the least.
      const fullestFirst = groups.toSorted((a, b) => b.members.length - a.members.length);
      const patterns = fullestFirst.map(({ cube }) => frames.pairOf(cube));
      fillPairs(circuit, rules, patterns, {
        fill,
        random: seededRandom(seed, task.stream),
        order: scanOrder,
      });
      return { patterns, lowerBound };
    };
  },
};
