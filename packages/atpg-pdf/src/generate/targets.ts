import { lesserEffort } from "@atspeed/atpg-core";
import { type PathFault, unitDelays, weakestOf } from "@atspeed/circuit";
import { PathSet } from "@atspeed/pathsets";
import { runInOrder } from "@atspeed/tasks";
import { budgetsOf } from "../budgets.js";
import { Classifier } from "../classify/classifier.js";
import { longestTestablePaths, type TimedOptions } from "../longest/overall.js";
import { gateBatches, perGateJob } from "../longest/per-gate.js";
import { type Setting, settingOf } from "../options.js";
import { sortFaults } from "./decide-task.js";
import type { Run } from "./run.js";
import type { TestSet } from "./test-set.js";

/** Every fault, the longest testable ones overall or through each gate, or those listed. */
export type PathTarget =
  | "all"
  | { readonly longest: number }
  | { readonly perGate: number }
  | { readonly faults: Iterable<PathFault> };

/** Makes tests for faults that are known to be testable: robust ones for the first set. */
type Packer = (robust: PathSet, nonRobust: PathSet) => Promise<void>;

interface Selection {
  readonly targeted: PathSet;
  /** Those of them that are proved so. */
  readonly untestable: PathSet;
  /** False if a budget ran out, so that longer testable paths than the targeted ones may exist. */
  readonly longestProved?: boolean;
}

/** Finds the target's testable faults, and has tests made for them, in one or several rounds. */
export async function pursue(
  target: Exclude<PathTarget, { perGate: number }>,
  run: Run,
  tests: TestSet,
): Promise<Selection> {
  const { circuit, options } = run;
  const setting = settingOf(circuit, options);
  const pack: Packer = (robust, nonRobust) => tests.add(robust, nonRobust);
  if (target === "all") return pursueAll(setting, options, pack);
  if ("faults" in target) {
    const targeted = PathSet.of(circuit, target.faults);
    const decideSetting = { ...setting, sensitization: options.sensitization ?? "best" };
    const { robust, maybeRobust, nonRobust, untestable } = await sortFaults(decideSetting, targeted, options);
    await pack(robust, nonRobust.union(maybeRobust));
    return { targeted, untestable };
  }

  const { paths, exact } = await longestTestablePaths(circuit, target.longest, options);
  const targeted = PathSet.of(
    circuit,
    paths.map(({ fault }) => fault),
  );
  await packTestable(targeted, setting, options, pack);
  if (options.signal?.aborted) {
    const { detected } = tests.grade();
    tests.addCubes(paths.filter(({ fault }) => !detected.has(fault)).map(({ cube }) => cube));
  }
  return { targeted, untestable: PathSet.of(circuit), longestProved: exact };
}

async function packTestable(
  faults: PathSet,
  setting: Setting,
  options: TimedOptions,
  pack: Packer,
): Promise<void> {
  const { sensitization = "best" } = options;
  let robust = sensitization === "robust" ? faults : PathSet.of(setting.circuit);
  if (sensitization === "best") {
    const effort = lesserEffort(setting.effort);
    ({ robust } = await sortFaults({ ...setting, effort, sensitization: "robust" }, faults, options));
  }
  await pack(robust, faults.difference(robust));
}

async function pursueAll(setting: Setting, options: TimedOptions, pack: Packer): Promise<Selection> {
  const none = PathSet.of(setting.circuit);
  const strong = options.sensitization === "non-robust" ? undefined : new Classifier(setting, "robust");
  const weak = options.sensitization === "robust" ? undefined : new Classifier(setting, "non-robust");
  const both = [strong, weak].flatMap((classifier) => classifier ?? []);
  const { roundTicks } = budgetsOf(setting);
  let [robust, nonRobust] = [none, none];
  for (
    let until = roundTicks;
    !both.every(({ isOver }) => isOver) && !options.signal?.aborted;
    until += roundTicks
  ) {
    await Promise.all(
      both.map((each, at) => each.advance(until, at ? { ...options, onProgress: undefined } : options)),
    );
    const earlier = { robust, nonRobust };
    robust = strong?.testable(true) ?? none;
    nonRobust = weak?.testable(true).difference(robust) ?? none;
    await pack(robust.difference(earlier.robust), nonRobust.difference(earlier.nonRobust));
  }
  const targeted = PathSet.all(setting.circuit);
  const decisive = both[both.length - 1];
  return { targeted, untestable: targeted.difference(decisive.testable().union(decisive.undecided())) };
}

export async function pursuePerGate(
  count: number,
  { circuit, options }: Run,
  pack: Packer,
): Promise<Selection> {
  const setting = settingOf(circuit, options);
  const shared = {
    ...setting,
    delays: options.delays ?? unitDelays(circuit),
    sensitization: weakestOf(options.sensitization),
    count,
  };
  const { gatesPerTask, gateTasksPerRound } = budgetsOf(setting);
  const batches = gateBatches(circuit, gatesPerTask);
  let targeted = PathSet.of(circuit);
  let [done, unproved] = [0, 0];
  while (done < batches.length && !options.signal?.aborted) {
    const found: PathSet[] = [];
    for await (const outcome of runInOrder(
      perGateJob,
      shared,
      batches.slice(done, done + gateTasksPerRound),
      options,
    )) {
      found.push(PathSet.fromData(circuit, outcome.faults));
      unproved += outcome.unproved;
      done++;
      options.onProgress?.({
        phase: "seeking the longest path through each gate",
        fraction: done / batches.length,
      });
    }
    const earlier = targeted;
    targeted = earlier.union(found);
    await packTestable(targeted.difference(earlier), setting, options, pack);
  }
  return {
    targeted,
    untestable: PathSet.of(circuit),
    longestProved: done === batches.length && unproved === 0,
  };
}
