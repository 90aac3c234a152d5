import {
  CONFLICT_BUDGET,
  type Effort,
  Frames,
  generationOptions,
  type GenerationOptions,
} from "@atspeed/atpg-core";
import { type Circuit, seededRandom, type TestRules, testRules } from "@atspeed/circuit";
import { inSlices, type Job, runInOrder, type RunOptions } from "@atspeed/tasks";
import { randomPairs } from "./candidates.js";
import { requirementOf } from "./conditions.js";
import { type FaultSetting, IddtFaultSimulator } from "./fault-simulator.js";
import { settingOf } from "./grade.js";
import type { IddtFaultOptions } from "./sites.js";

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

export interface SolverSetting extends FaultSetting {
  readonly rules: TestRules;
  readonly effort: Effort;
}

const RANDOM_PAIRS = 512;
const FAULTS_PER_TASK = 256;
const MOST_VARIABLES = 20_000;

export const decisionJob: Job<SolverSetting, Int32Array, Testability[]> = {
  name: "iddt-sim/decide",
  prepare({ circuit, rules, model, rule, effort }, closed) {
    return async (faults) => {
      const frames = new Frames(circuit, rules);
      const answers: Testability[] = [];
      for (const fault of faults) {
        closed?.throwIfAborted();
        frames.trim(MOST_VARIABLES);
        const requirement = requirementOf(frames, model, fault, rule);
        const answer = await frames.solver.solveHard(requirement, { conflicts: CONFLICT_BUDGET[effort] });
        answers.push(answer === "sat" ? "testable" : answer === "unsat" ? "untestable" : "aborted");
      }
      return answers;
    };
  },
};

export function countOf<Status>(statuses: readonly Status[], wanted: Status): bigint {
  return BigInt(statuses.reduce((count, status) => count + Number(status === wanted), 0));
}

/** Decides each gate or open fault: by random pairs where they detect it, else by SAT. */
export async function classifyIddtFaults(
  circuit: Circuit,
  options: IddtFaultOptions & Omit<GenerationOptions, "fill"> & RunOptions = {},
): Promise<IddtClassification> {
  const { effort, seed } = generationOptions(options);
  const { list, ...setting } = settingOf(circuit, options);
  const rules = testRules(circuit, options);
  const ease = new Float64Array(list.length);
  const sample = randomPairs(circuit, rules, RANDOM_PAIRS, seededRandom(seed));
  new IddtFaultSimulator(setting).scan(sample, list, (index, _, lanes) => {
    for (let rest = lanes; rest !== 0; rest &= rest - 1) ease[index] += 1 / RANDOM_PAIRS;
  });
  const status = Array.from(ease, (share): Testability => (share > 0 ? "testable" : "aborted"));

  const open = list.map((_, at) => at).filter((at) => ease[at] === 0);
  const tasks = inSlices(
    open.map((at) => list[at]),
    FAULTS_PER_TASK,
  );
  let decided = 0;
  for await (const answers of runInOrder(decisionJob, { ...setting, rules, effort }, tasks, options)) {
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
