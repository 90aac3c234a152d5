// Test generation for gate faults and opens. Each round takes the hardest faults that are left, merges their
// conditions into few cubes, fills those, and drops whatever they detect in simulation.
import {
  type FaultStatus,
  fillPairs,
  Frames,
  generationOptions,
  type GenerationOptions,
  irredundantPairs,
  lesserEffort,
  packRequirements,
  scanOrder,
} from "@atspeed/atpg-core";
import { type Circuit, oneOf, type Pair, seededRandom, testRules } from "@atspeed/circuit";
import { type Job, runInOrder, type RunOptions } from "@atspeed/tasks";
import { budgetsOf } from "../budgets.js";
import { randomPairs } from "./candidates.js";
import { classifyIddtFaults, countOf, overridesIn, type SolverSetting } from "./classify.js";
import { conditionsFor, type Procedure, requirementOf } from "./conditions.js";
import { IddtFaultSimulator } from "./fault-simulator.js";
import { settingOf } from "./grade.js";
import type { IddtFaultOptions } from "./sites.js";

export interface IddtGenerationOptions extends IddtFaultOptions, GenerationOptions, RunOptions {
  /** Default `two-vector`. */
  readonly procedure?: Procedure;
}

export interface IddtTests {
  readonly patterns: readonly Pair[];
  /** `detected` comes from simulating the patterns. */
  readonly faults: Readonly<Record<"total" | "detected" | "untestable" | "aborted", bigint>>;
  readonly list: Int32Array;
  /** Per fault of the list. */
  readonly status: readonly FaultStatus[];
}

/** A cube with `X` left in it may rely on more than three-valued simulation sees. The second try is filled. */
const ATTEMPTS = 2;

/** Few test cubes that together target the given faults. */
export const cubeJob: Job<SolverSetting & { procedure: Procedure; seed: number }, Int32Array, Pair[]> = {
  name: "iddt-sim/cubes",
  revision: 2,
  prepare({ circuit, rules, model, rule, procedure, effort, seed, iddtBudgets }, signal) {
    const budget = { conflicts: budgetsOf({ iddtBudgets }).conditionConflicts };
    const stronger = conditionsFor(procedure);
    return async (faults) => {
      // The solver that packs is kept free of the conditions that were tried and failed.
      const [trial, frames] = [new Frames(circuit, rules), new Frames(circuit, rules)];
      const requirements = Array.from(faults, (fault) => {
        const condition = stronger.find(
          (tried) => trial.solver.solve(requirementOf(trial, model, fault, tried), budget) === "sat",
        );
        return requirementOf(frames, model, fault, condition ?? rule);
      });
      const packing = { effort: lesserEffort(effort), seed, signal } as const;
      const { groups } = await packRequirements(frames.solver, requirements, packing);
      return groups.map(({ cube }) => frames.pairOf(cube));
    };
  },
};

/**
 * Tests for gate delay faults or opens. Each round packs the hardest faults that are left into few cubes,
 * fills them, and drops whatever else they detect. Pairs that add nothing go at the end.
 */
export async function generateIddtTests(
  circuit: Circuit,
  options: IddtGenerationOptions = {},
): Promise<IddtTests> {
  const procedure = oneOf("procedure", options.procedure, ["two-vector", "five-valued"]);
  const { effort, fill, seed } = generationOptions(options);
  const { sharePerRound, smallestRound, largestRound, pairsOnAbort } = budgetsOf(options);
  const { list, ...setting } = settingOf(circuit, options);
  const classes = await classifyIddtFaults(circuit, { ...options, faults: list });
  const isDetected = new Uint8Array(list.length);
  const rules = testRules(circuit, options);
  const simulator = new IddtFaultSimulator(setting);
  const filling = { random: seededRandom(seed, 1), order: scanOrder(circuit) };

  const attempts = new Uint8Array(list.length);
  let left = list.map((_, at) => at).filter((at) => classes.status[at] === "testable");
  left.sort((a, b) => classes.ease[a] - classes.ease[b] || a - b);
  const roundSize = Math.min(Math.max(Math.ceil(sharePerRound * list.length), smallestRound), largestRound);
  let isRetry = false;
  function* rounds(): Generator<Int32Array, void> {
    while (left.length > 0) {
      const fresh = left.filter((at) => attempts[at] === 0);
      isRetry = fresh.length === 0;
      const targets = (isRetry ? left : fresh).slice(0, roundSize).sort();
      for (const at of targets) attempts[at]++;
      yield targets.map((at) => list[at]);
    }
  }

  const pairs: Pair[] = [];
  const shared = { ...setting, rules, effort, procedure, seed, ...overridesIn(options) };
  for await (const cubes of runInOrder(cubeJob, shared, rounds(), { ...options, window: 1 })) {
    fillPairs(circuit, rules, cubes, { ...filling, fill: isRetry && fill === "x" ? "random" : fill });
    pairs.push(...cubes);
    const live = left;
    simulator.scan(
      cubes,
      live.map((at) => list[at]),
      (index) => (isDetected[live[index]] = 1),
    );
    left = live.filter((at) => !isDetected[at] && attempts[at] < ATTEMPTS);
    options.onProgress?.({ phase: "generating tests", fraction: 1 - left.length / Number(classes.testable) });
  }

  if (options.signal?.aborted && left.length > 0)
    pairs.push(...randomPairs(circuit, rules, pairsOnAbort, filling.random));
  const patterns = irredundantPairs(simulator.detections(pairs, list), list.length).map((at) => pairs[at]);
  const status = classes.status.map((known): FaultStatus => (known === "untestable" ? known : "aborted"));
  simulator.scan(patterns, list, (index) => {
    if (status[index] === "untestable")
      throw new Error(`fault ${list[index]} is detected, but was proved untestable`);
    status[index] = "detected";
  });
  return {
    patterns,
    faults: {
      total: classes.faults,
      detected: countOf(status, "detected"),
      untestable: classes.untestable,
      aborted: countOf(status, "aborted"),
    },
    list,
    status,
  };
}
