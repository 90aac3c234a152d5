import { lesserEffort } from "@atspeed/atpg-core";
import type { PathFault } from "@atspeed/circuit";
import { PathSet } from "@atspeed/pathsets";
import { type Job, runInOrder, type RunOptions, yieldToHost } from "@atspeed/tasks";
import { budgetsOf } from "../budgets.js";
import type { PathOptions, Setting } from "../options.js";
import { PathProver } from "../prover.js";
import { slicesOf } from "./slices.js";

/** `maybeRobust` faults are testable, but the search for a robust test was given up. */
const KINDS = ["robust", "maybeRobust", "nonRobust", "untestable"] as const;
type Kind = (typeof KINDS)[number];

function perKind<T>(make: (kind: Kind) => T): Record<Kind, T> {
  return Object.fromEntries(KINDS.map((kind) => [kind, make(kind)])) as Record<Kind, T>;
}

/** Faults by the best test that they have. Those in none of the sets are aborted. */
type Sorted = Readonly<Record<Kind, PathSet>>;

export interface DecideSetting extends Setting {
  readonly sensitization: NonNullable<PathOptions["sensitization"]>;
}

export const decideJob: Job<DecideSetting, Int32Array, Record<Kind, Int32Array>> = {
  name: "atpg-pdf/decide",
  revision: 2,
  prepare({ circuit, rules, effort, pathBudgets, sensitization }, signal) {
    const weak = new PathProver(circuit, rules, { sensitization, effort, pathBudgets });
    const strong = new PathProver(circuit, rules, {
      sensitization: "robust",
      effort: lesserEffort(effort),
      pathBudgets,
    });
    const kindOf = async (fault: PathFault): Promise<Kind | undefined> => {
      const robustly = sensitization === "best" ? (await strong.decide(fault)).status : undefined;
      if (robustly === "testable") return "robust";
      const { status } = await weak.decide(fault);
      if (status === "testable") {
        return sensitization === "robust" ? "robust" : robustly === "aborted" ? "maybeRobust" : "nonRobust";
      }
      return status === "untestable" ? status : undefined;
    };
    return async (faults) => {
      weak.clear();
      strong.clear();
      const lists = perKind((): PathFault[] => []);
      for (const fault of PathSet.fromData(circuit, faults)) {
        await yieldToHost();
        signal?.throwIfAborted();
        const kind = await kindOf(fault);
        if (kind) lists[kind].push(fault);
      }
      return perKind((kind) => PathSet.of(circuit, lists[kind]).data);
    };
  },
};

/** Decides listed faults one by one. */
export async function sortFaults(
  setting: DecideSetting,
  faults: PathSet,
  options: RunOptions,
): Promise<Sorted> {
  const count = Math.ceil(Number(faults.count()) / budgetsOf(setting).faultsPerTask);
  const slice = slicesOf(faults, count);
  const tasks = Array.from({ length: count }, (_, index) => slice(index).data);
  const outcomes: Record<Kind, Int32Array>[] = [];
  for await (const outcome of runInOrder(decideJob, setting, tasks, options)) {
    outcomes.push(outcome);
    options.onProgress?.({ phase: "deciding the chosen paths", fraction: outcomes.length / count });
  }
  return perKind((kind) =>
    PathSet.of(setting.circuit).union(
      outcomes.map((outcome) => PathSet.fromData(setting.circuit, outcome[kind])),
    ),
  );
}
