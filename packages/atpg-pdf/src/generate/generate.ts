// Test generation for path delay faults, in three steps: find the target's testable faults, merge their conditions
// into few pairs, and simulate those. Only the simulation counts a fault as detected.
import { type GenerationOptions, generationOptions, scanOrder } from "@atspeed/atpg-core";
import type { Circuit, Pair } from "@atspeed/circuit";
import { gradePathFaults } from "@atspeed/fault-sim";
import { countPaths, exceptedAmong, type PathSet } from "@atspeed/pathsets";
import { budgetsOf } from "../budgets.js";
import type { TimedOptions } from "../longest/overall.js";
import { settingOf } from "../options.js";
import { type PathTarget, pursue } from "./targets.js";
import { TestSet } from "./test-set.js";

export interface PathTestOptions extends TimedOptions, GenerationOptions {
  /** Default: all faults if there are at most 200,000, else the longest testable path through each gate. */
  readonly target?: PathTarget;
}

/** Every fault is detected, untestable, aborted or untargeted. An untargeted fault may be detected by chance. */
export interface PathFaultCounts {
  readonly total: bigint;
  readonly targeted: bigint;
  /** By simulation of the patterns. */
  readonly detected: bigint;
  /** Those of them that are detected robustly. */
  readonly robust: bigint;
  readonly untestable: bigint;
  readonly aborted: bigint;
  readonly untargeted: bigint;
}

export interface PathTests {
  readonly patterns: readonly Pair[];
  readonly faults: PathFaultCounts;
  /** The faults behind the counts. Those `blocked` are targets that are excepted or masked, and are in no count. */
  readonly sets: Readonly<
    Record<"targeted" | "detected" | "robust" | "untestable" | "blocked" | "aborted", PathSet>
  >;
  /** False if grading ran out of memory. `detected` and `robust` are then lower bounds. */
  readonly exact: boolean;
  readonly target: PathTarget;
  /** No test set of fewer pairs does as well on the targeted faults. */
  readonly pairsLowerBound: number;
  /** With a `longest` or `perGate` target: false if a budget ran out, so that longer testable paths may exist. */
  readonly longestProved?: boolean;
}

/** Compact two-pattern tests for path delay faults. The counts come from simulating them. */
export async function generatePathTests(circuit: Circuit, options: PathTestOptions = {}): Promise<PathTests> {
  const total = 2n * countPaths(circuit);
  const { fill, seed } = generationOptions(options);
  const { target = total <= budgetsOf(options).mostFaultsForAll ? "all" : { perGate: 1 } } = options;
  const { exceptions = [], maskOf } = options;
  const setting = settingOf(circuit, options);
  const packSetting = { ...setting, fill, seed, scanOrder: fill === "adjacent" ? scanOrder(circuit) : [] };
  const tests = new TestSet(circuit, packSetting, options);

  const { targeted, untestable, longestProved } = await pursue(
    target,
    circuit,
    setting,
    options,
    async (...found) => {
      const [robust, nonRobust] = found.map((set) =>
        exceptions.length > 0 ? set.difference(exceptedAmong(set, exceptions)) : set,
      );
      await tests.add(robust, nonRobust);
      if (fill !== "x" || options.signal?.aborted) return;
      // The solver knows that a net and its complement differ, whatever their value. Simulation with x does not.
      await tests.add(robust, nonRobust, { ...packSetting, fill: "0" });
    },
  );

  const { detected, robust } = tests.grade();
  if (detected.intersection(untestable).count() > 0n)
    throw new Error("a fault that was proved untestable is detected");
  const missed = targeted.difference(untestable).difference(detected);
  const unmasked =
    maskOf && gradePathFaults(circuit, tests.patterns, { ...options, maskOf: undefined }).sets.detected;
  const blocked = exceptedAmong(missed, exceptions).union(unmasked?.intersection(missed) ?? []);
  const aborted = missed.difference(blocked);
  const faults = {
    total,
    targeted: targeted.count(),
    detected: detected.count(),
    robust: robust.count(),
    untestable: untestable.count(),
    aborted: aborted.count(),
    untargeted: total - detected.count() - untestable.count() - missed.count(),
  };
  const sets = { targeted, detected, robust, untestable, blocked, aborted };
  return {
    patterns: tests.patterns,
    faults,
    sets,
    exact: tests.isExact,
    target,
    pairsLowerBound: tests.lowerBound,
    longestProved,
  };
}
