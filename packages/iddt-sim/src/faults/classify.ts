// Sorts gate faults and opens into testable and untestable. Random pairs detect most, and how often they do ranks the
// faults for test generation. The solver decides the rest.
import { type Effort, Frames, generationOptions, type GenerationOptions } from "@atspeed/atpg-core";
import { type Circuit, seededRandom, type TestRules, testRules } from "@atspeed/circuit";
import { inSlices, type Job, runInOrder, type RunOptions } from "@atspeed/tasks";
import { type BudgetOptions, budgetsOf } from "../budgets.js";
import { randomPairs } from "./candidates.js";
import { requirementOf } from "./conditions.js";
import { type FaultSetting, IddtFaultSimulator } from "./fault-simulator.js";
import { settingOf } from "./grade.js";
import type { DetectionRule, IddtFaultOptions } from "./sites.js";

export type Testability = "testable" | "untestable" | "aborted";

export interface IddtClassification {
  readonly faults: bigint;
  readonly testable: bigint;
  readonly untestable: bigint;
  readonly aborted: bigint;
  readonly list: Int32Array;
  /** Per fault of the list. */
  readonly status: readonly Testability[];
  /** Per fault of the list, the share of some random pairs that detect it. */
  readonly ease: Float64Array;
}

export interface SolverSetting extends FaultSetting, BudgetOptions {
  readonly rule: DetectionRule;
  readonly rules: TestRules;
  readonly effort: Effort;
}

export const decisionJob: Job<SolverSetting, Int32Array, Testability[]> = {
  name: "iddt-sim/decide",
  revision: 2,
  prepare({ circuit, rules, model, rule, effort, iddtBudgets }, closed) {
    const { variablesKept, conflicts } = budgetsOf({ effort, iddtBudgets });
    return async (faults) => {
      const frames = new Frames(circuit, rules);
      const answers: Testability[] = [];
      for (const fault of faults) {
        closed?.throwIfAborted();
        frames.trim(variablesKept);
        const requirement = requirementOf(frames, model, fault, rule);
        const answer = await frames.solver.solveHard(requirement, { conflicts });
        answers.push(answer === "sat" ? "testable" : answer === "unsat" ? "untestable" : "aborted");
      }
      return answers;
    };
  },
};

/** Nothing where there are none, since a checkpoint knows its tasks by all their data. */
export function overridesIn({ iddtBudgets }: BudgetOptions): BudgetOptions {
  return iddtBudgets ? { iddtBudgets } : {};
}

export function countOf<Status>(statuses: readonly Status[], wanted: Status): bigint {
  return BigInt(statuses.reduce((count, status) => count + Number(status === wanted), 0));
}

/** Decides each gate or open fault: by random pairs where they detect it, else by SAT. */
export async function classifyIddtFaults(
  circuit: Circuit,
  options: IddtFaultOptions & Omit<GenerationOptions, "fill"> & RunOptions = {},
): Promise<IddtClassification> {
  const { effort, seed } = generationOptions(options);
  const budgets = budgetsOf(options);
  const { list, ...setting } = settingOf(circuit, options);
  const rules = testRules(circuit, options);
  const ease = new Float64Array(list.length);
  const sample = randomPairs(circuit, rules, budgets.randomPairs, seededRandom(seed));
  new IddtFaultSimulator(setting).scan(sample, list, (index, _, lanes) => {
    for (let rest = lanes; rest !== 0; rest &= rest - 1) ease[index] += 1 / budgets.randomPairs;
  });
  const status = Array.from(ease, (share): Testability => (share > 0 ? "testable" : "aborted"));

  const open = list.map((_, at) => at).filter((at) => ease[at] === 0);
  const tasks = inSlices(
    open.map((at) => list[at]),
    budgets.faultsPerTask,
  );
  let decided = 0;
  for await (const answers of runInOrder(
    decisionJob,
    { ...setting, rules, effort, ...overridesIn(options) },
    tasks,
    options,
  )) {
    for (const answer of answers) status[open[decided++]] = answer;
    options.onProgress?.({ phase: "deciding hard faults", fraction: decided / open.length });
  }
  return {
    faults: BigInt(list.length),
    testable: countOf(status, "testable"),
    untestable: countOf(status, "untestable"),
    aborted: countOf(status, "aborted"),
    list,
    status,
    ease,
  };
}
