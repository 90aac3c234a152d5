// Test generation for path delay faults, in three steps: find the target's testable faults, merge their conditions
// into few pairs, and simulate those. Only the simulation counts a fault as detected.
import { checkedCount, type Circuit, InputError, isXor, type Pair } from "@atspeed/circuit";
import { gradePathFaults, type PathGrade } from "@atspeed/fault-sim";
import { countPaths, exceptedAmong, PathSet } from "@atspeed/pathsets";
import { budgetsOf } from "../budgets.js";
import { Cover } from "../cover/cover.js";
import { gateGoals } from "../cover/goals.js";
import type { LengthsThrough } from "../cover/small-delays.js";
import { type PathRunOptions, type Run, runOf } from "./run.js";
import { type PathTarget, pursue } from "./targets.js";
import { TestSet } from "./test-set.js";
import { testThroughGates } from "./through-gates.js";

export interface PathTestOptions extends PathRunOptions {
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
  /** Per gate, and then per endpoint. Where the target did not seek the longest paths, `longest` is the bound. */
  lengthsThrough(): LengthsThrough;
}

interface Outcome extends Pick<
  PathTests,
  "patterns" | "pairsLowerBound" | "longestProved" | "lengthsThrough"
> {
  readonly grade: Pick<PathGrade, "sets" | "exact">;
  readonly targeted: PathSet;
  readonly untestable: PathSet;
  /** The other targets that no pair detects. */
  readonly missed: PathSet;
  /** Those of them whose tests were dropped as masked. */
  readonly masked?: PathSet;
}

/** Compact two-pattern tests for path delay faults. The counts come from simulating them. */
export async function generatePathTests(circuit: Circuit, options: PathTestOptions = {}): Promise<PathTests> {
  const total = 2n * countPaths(circuit);
  const { target = total <= budgetsOf(options).mostFaultsForAll ? "all" : { perGate: 1 } } = options;
  const isKnown = typeof target === "object" && ["longest", "perGate", "faults"].some((key) => key in target);
  if (target !== "all" && !isKnown)
    throw new InputError("the target is unknown", 'Give "all", { longest: N }, { perGate: K } or { faults }');

  const run = runOf(circuit, options);
  const outcome =
    target !== "all" && "perGate" in target
      ? await throughGates(run, target.perGate)
      : await listed(run, target);
  const { patterns, grade, targeted, untestable, missed, masked = PathSet.of(circuit), ...rest } = outcome;
  const { detected, robust } = grade.sets;
  const blocked = maskedAmong(run, missed.difference(masked), patterns).union(masked);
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
  return { patterns, faults, sets, exact: grade.exact, target, ...rest };
}

async function throughGates(run: Run, count: number): Promise<Outcome> {
  const { lengths, ...tests } = await testThroughGates(run, checkedCount("perGate", count));
  return { ...tests, untestable: PathSet.of(run.circuit), pairsLowerBound: 0, lengthsThrough: () => lengths };
}

async function listed(run: Run, target: Exclude<PathTarget, { perGate: number }>): Promise<Outcome> {
  // After a stop, a search by length has its cubes to fall back on, which is quicker than to pack.
  const tests = new TestSet(run, target === "all" || "faults" in target);
  const { targeted, untestable, longestProved } = await pursue(target, run, tests);
  const sets = tests.grade();
  if (sets.detected.intersection(untestable).count() > 0n)
    throw new Error("a fault that was proved untestable is detected");

  const { patterns, isExact: exact, lowerBound: pairsLowerBound } = tests;
  const missed = targeted.difference(untestable).difference(sets.detected);
  const lengthsThrough = (): LengthsThrough =>
    measured(run, patterns, target === "all" && missed.count() === 0n);
  return {
    patterns,
    grade: { sets, exact },
    targeted,
    untestable,
    missed,
    pairsLowerBound,
    longestProved,
    lengthsThrough,
  };
}

/** With `testsAll`, the pairs test every testable fault. */
function measured(
  { circuit, setting, masks }: Run,
  patterns: readonly Pair[],
  testsAll: boolean,
): LengthsThrough {
  const cover = new Cover(setting, gateGoals(circuit), masks);
  cover.ledger.add(patterns, { keepsPaths: false });
  const { tested, bounds } = cover.lengths();
  if (!testsAll) return { tested, longest: bounds, bounds };

  // Past an XOR, another test of the same fault may take a slower direction.
  const { pins, endpoints } = setting.delays;
  const areAlike = [pins, endpoints].every(({ rise, fall }) => rise.every((delay, at) => delay === fall[at]));
  const isSettled = areAlike || !circuit.kind.some(isXor);
  return {
    tested,
    longest: tested,
    bounds: tested.map((length, at) => (isSettled || length === -Infinity ? length : bounds[at])),
  };
}

/** Of the targets that no pair detects, those that are excepted, or that one would detect but for its mask. */
function maskedAmong(
  { circuit, setting, options, masks }: Run,
  missed: PathSet,
  patterns: readonly Pair[],
): PathSet {
  if (!masks || missed.count() === 0n) return PathSet.of(circuit);
  const masked = patterns.filter((pair) => masks.maskOf(pair).length > 0);
  const { detected } = gradePathFaults(circuit, masked, { ...options, maskOf: undefined }).sets;
  return exceptedAmong(missed, setting.exceptions ?? []).union(detected.intersection(missed));
}
