// The candidates of a testable cover for a large circuit, where a steered search for each would take hours. Random
// pairs meet the easy goals. Searches then take every 64th goal that is left, every 8th, and at last all, and what
// their tests meet by chance needs no search.
import { fillPairs } from "@atspeed/atpg-core";
import { type Logic, type PathFault, seededRandom, weakestOf, X } from "@atspeed/circuit";
import { runInOrder, type RunOptions, yieldToHost } from "@atspeed/tasks";
import type { CoverBudgets } from "../budgets.js";
import { sinkOf, SOURCE } from "../graph/network.js";
import type { CircuitSegments } from "./circuit-segments.js";
import { Goal, goalsOf } from "./goals.js";
import { Harvester } from "./harvest.js";
import type { SearchSetting } from "./search-job.js";
import { sweepJob, type SweepTask } from "./sweep-job.js";

const STRIDES = [64, 8, 1];
const PAIRS_PER_BATCH = 128;

/** Testable faults that meet every goal that can be met. A goal that stays open was aborted. */
export async function sweepCandidates(
  segments: CircuitSegments,
  goals: Uint8Array,
  setting: SearchSetting,
  options: RunOptions & { readonly budgets: CoverBudgets; readonly seed: number },
): Promise<PathFault[]> {
  const { seed, signal, onProgress, budgets } = options;
  const { circuit, rules } = setting;
  const faults: PathFault[] = [];

  const [harvester, random] = [new Harvester(segments, weakestOf(setting.sensitization)), seededRandom(seed)];
  const blank = (): Uint8Array => new Uint8Array(circuit.sourceCount).fill(X);
  for (let tried = 0; tried < budgets.randomPairs && !signal?.aborted; tried += PAIRS_PER_BATCH) {
    const pairs = Array.from({ length: Math.min(PAIRS_PER_BATCH, budgets.randomPairs - tried) }, () => ({
      v1: blank(),
      v2: blank(),
    }));
    fillPairs(circuit, rules, pairs, { fill: "random", random });
    for (const fault of harvester.harvest(pairs, goals)) faults.push(fault);
    await yieldToHost();
  }

  const order = byCone(segments, goals);
  const isTried = new Uint8Array(goals.length);
  function* tasks(stride: number): Generator<SweepTask, void> {
    let targets: number[] = [];
    for (const [place, goal] of order.entries()) {
      if (place % stride === 0 && goals[goal] === Goal.Open && !isTried[goal]) targets.push(goal);
      const isFull = targets.length === budgets.mostTargetsPerTask || place + 1 === order.length;
      if (!isFull || targets.length === 0) continue;

      for (const target of targets) isTried[target] = 1;
      onProgress?.({ phase: "Finding testable paths", fraction: place / order.length / stride });
      yield { targets, goals: goals.slice(), seed: seed + place };
      targets = [];
    }
  }

  for (const stride of STRIDES) {
    for await (const outcome of runInOrder(sweepJob, setting, tasks(stride), {
      ...options,
      window: budgets.tasksAhead,
    })) {
      for (const goal of outcome.untestable) goals[goal] = Goal.Untestable;
      for (const fault of outcome.faults) {
        const open = goalsOf(segments, fault).filter((goal) => goals[goal] !== Goal.Covered);
        for (const goal of open) goals[goal] = Goal.Covered;
        if (open.length > 0) faults.push(fault);
      }
      if (outcome.untestable.length > 0) markCutOff(segments, goals);
    }
  }
  return faults;
}

/** A goal is untestable too if every path through it crosses an untestable one. */
function markCutOff(segments: CircuitSegments, goals: Uint8Array): void {
  const { tail, head } = segments;
  for (const rising of [0, 1]) {
    const [before, after] = [0, 1].map(() => new Uint8Array(sinkOf(segments) + 1));
    const isUsable = (arc: number): boolean => goals[2 * arc + rising] !== Goal.Untestable;
    before[SOURCE] = after[sinkOf(segments)] = 1;
    for (let arc = 0; arc < tail.length; arc++) if (isUsable(arc)) before[head[arc]] |= before[tail[arc]];
    for (let arc = tail.length - 1; arc >= 0; arc--) {
      if (isUsable(arc)) after[tail[arc]] |= after[head[arc]];
      if (goals[2 * arc + rising] === Goal.Open && !(before[tail[arc]] && after[head[arc]]))
        goals[2 * arc + rising] = Goal.Untestable;
    }
  }
}

/** The open goals, those of one cone together, since a solver keeps the cone that it has built. */
function byCone(segments: CircuitSegments, goals: Uint8Array): number[] {
  const rank = depthFirstRanks(segments.circuit);
  const open = [...goals.keys()].filter((goal) => goals[goal] === Goal.Open);
  const rankOf = new Map(
    open.map((goal) => {
      const { net, pins } = segments.runOf(goal >> 1);
      return [goal, rank[pins.length > 0 ? segments.circuit.pinGate[pins[pins.length - 1]] : net]];
    }),
  );
  return open.sort((a, b) => rankOf.get(a)! - rankOf.get(b)!);
}

/** Per net, when a walk back from each endpoint in turn first meets it. */
function depthFirstRanks({ netCount, endpoints, fanin, faninStart }: Logic): Int32Array {
  const rank = new Int32Array(netCount);
  const pending = [...endpoints].reverse();
  for (let met = 0, net = pending.pop(); net !== undefined; net = pending.pop()) {
    if (rank[net] > 0) continue;
    rank[net] = ++met;
    for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) pending.push(fanin[pin]);
  }
  return rank;
}
