// Decides single path faults. Whatever the delays, a test must launch the transition and leave every side input on a
// value that lets a late change through: where the solver finds no such pair, the fault is untestable. Whether a pair
// that does so is a test depends on the delays, so the solver's pairs are simulated until one is.
import { type Effort, fillPairs, Frames, generationOptions } from "@atspeed/atpg-core";
import {
  type Circuit,
  copyPair,
  type Pair,
  seededRandom,
  type TestMode,
  type TestRules,
  testRules,
} from "@atspeed/circuit";
import { inSlices, type Job, runInOrder } from "@atspeed/tasks";
import { type BudgetOptions, budgetsOf } from "../budgets.js";
import { everyPair } from "./candidates.js";
import { overridesIn, type Testability } from "./classify.js";
import { pathRequirementOf } from "./conditions.js";
import { gradeIddtPaths, type IddtPathOptions, subgraphSettingOf } from "./path-grade.js";
import type { IddtPath } from "./path-list.js";
import { firstPairOf, subgraphFinder, type SubgraphSetting } from "./path-pins.js";

export interface IddtPathSearchOptions extends IddtPathOptions, TestMode {
  /** A test may also leave out the launch clock, so that only inputs change. */
  readonly inputLaunch?: boolean;
  /** The most pairs to try. Default: all the candidates, or 4096 random ones. */
  readonly maxPairs?: number;
  /** The solver's budget for one fault. Default `normal`. */
  readonly effort?: Effort;
  /** Default 1. */
  readonly seed?: number;
}

export interface IddtPathVerdict {
  readonly status: Testability;
  /** For a testable fault: a pair that detects it in simulation. */
  readonly test?: Pair;
}

export const DEFAULT_PAIRS = 4096;

interface DecisionSetting extends SubgraphSetting, BudgetOptions {
  readonly ways: readonly TestRules[];
  readonly effort: Effort;
  readonly seed: number;
}

export const pathDecisionJob: Job<DecisionSetting, readonly IddtPath[], IddtPathVerdict[]> = {
  name: "iddt-sim/decide-paths",
  prepare(setting, closed) {
    const { circuit, ways, seed } = setting;
    const { conflicts, conditionConflicts, variablesKept, fillsPerCube } = budgetsOf(setting);
    const subgraphsOf = subgraphFinder(setting);

    async function decide(frames: Frames, path: IddtPath): Promise<IddtPathVerdict> {
      const { solver, rules } = frames;
      frames.trim(variablesKept);
      const answer = await solver.solveHard(pathRequirementOf(frames, path, "passing"), { conflicts });
      if (answer !== "sat") return { status: answer === "unsat" ? "untestable" : "aborted" };

      const passing = frames.pairOf();
      const cubeFor = (condition: "steady" | "switching"): Pair | undefined => {
        const requirement = pathRequirementOf(frames, path, condition);
        return solver.solve(requirement, { conflicts: conditionConflicts }) === "sat"
          ? frames.pairOf()
          : undefined;
      };
      const steady = cubeFor("steady");
      const cubes = steady ? [steady] : [cubeFor("switching") ?? passing, passing];

      const random = seededRandom(seed, path.source);
      for (let attempt = 0; attempt < fillsPerCube * cubes.length; attempt++) {
        const test = copyPair(cubes[attempt % cubes.length]);
        fillPairs(circuit, rules, [test], { fill: "random", random });
        if (firstPairOf(circuit, [subgraphsOf([test])], path) === 0) return { status: "testable", test };
      }
      return { status: "aborted" };
    }

    return async (paths) => {
      const framesOfWays = ways.map((rules) => new Frames(circuit, rules));
      const verdicts: IddtPathVerdict[] = [];
      for (const path of paths) {
        closed?.throwIfAborted();
        let verdict: IddtPathVerdict = { status: "untestable" };
        for (const frames of framesOfWays) {
          const next: IddtPathVerdict = verdict.test ? verdict : await decide(frames, path);
          if (next.status !== "untestable") verdict = next;
        }
        verdicts.push(verdict);
      }
      return verdicts;
    };
  },
};

/** The rules of each way in which a test may be launched. */
export function waysOf(circuit: Circuit, options: IddtPathSearchOptions): TestRules[] {
  const held = options.inputLaunch ? [testRules(circuit, { ...options, holdState: true })] : [];
  return [testRules(circuit, options), ...held];
}

/** Every pair that can be applied, if `maxPairs` allows so many. */
export function allPairsWithin(circuit: Circuit, options: IddtPathSearchOptions): Pair[] | undefined {
  const { maxPairs = DEFAULT_PAIRS, seed = 1 } = options;
  const random = seededRandom(seed);
  const lists = waysOf(circuit, options).map((rules) => everyPair(circuit, rules, maxPairs, random));
  const all = lists.flatMap((pairs) => pairs ?? []);
  return lists.includes(undefined) || all.length > maxPairs ? undefined : all;
}

/** A verdict for each path, or after an abort for the first ones. Where the pairs are few, all are tried. */
export async function decideIddtPaths(
  circuit: Circuit,
  paths: readonly IddtPath[],
  options: IddtPathSearchOptions = {},
): Promise<IddtPathVerdict[]> {
  const every = allPairsWithin(circuit, options);
  if (every) {
    const grade = await gradeIddtPaths(circuit, every, { ...options, paths });
    if (grade.pairsGraded < every.length) return [];
    return paths.map((path) => {
      const pair = grade.firstPair(path);
      return pair < 0 ? { status: "untestable" } : { status: "testable", test: every[pair] };
    });
  }

  const { effort, seed } = generationOptions(options);
  const ways = waysOf(circuit, options);
  const setting = { ...subgraphSettingOf(circuit, options), ways, effort, seed, ...overridesIn(options) };
  const tasks = inSlices(paths, budgetsOf(options).pathsPerTask);
  const verdicts: IddtPathVerdict[] = [];
  for await (const found of runInOrder(pathDecisionJob, setting, tasks, options)) {
    verdicts.push(...found);
    options.onProgress?.({ phase: "deciding path faults", fraction: verdicts.length / paths.length });
  }
  return verdicts;
}
