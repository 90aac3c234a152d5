import { checkedCount, type Circuit, copyPair, logicOf, type Pair } from "@atspeed/circuit";
import { checkedLineFaults } from "@atspeed/fault-sim";
import { lowestLane } from "@atspeed/logic-sim";
import { type Job, runInOrder, type RunOptions } from "@atspeed/tasks";
import { budgetsOf } from "../budgets.js";
import { type FaultSetting, IddtFaultSimulator } from "./fault-simulator.js";
import { type DetectionRule, type IddtFaultOptions, iddtFaults, modelOf, ruleOf } from "./sites.js";

export interface IddtGrade {
  readonly faults: bigint;
  readonly detected: bigint;
  /** The faults graded. */
  readonly list: Int32Array;
  /** Per fault of the list, the index of the first pair that detects it, or -1. */
  readonly firstPair: Int32Array;
  /** Fewer than all only after an abort. */
  readonly pairsGraded: number;
}

export const firstDetectionJob: Job<FaultSetting, { pairs: Pair[]; faults: Int32Array }, Int32Array> = {
  name: "iddt-sim/first-detection",
  revision: 2,
  prepare(setting) {
    const simulator = new IddtFaultSimulator(setting);
    return ({ pairs, faults }) => {
      const first = new Int32Array(faults.length).fill(-1);
      simulator.scan(pairs, faults, (index, firstPair, lanes) => {
        if (first[index] < 0) first[index] = firstPair + lowestLane(lanes);
      });
      return first;
    };
  },
};

export function settingOf(circuit: Circuit, options: IddtFaultOptions): FaultSetting & { rule: DetectionRule; list: Int32Array } {
  const [model, rule] = [modelOf(options.model), ruleOf(options.rule)];
  const list = options.faults ? checkedLineFaults(circuit, options.faults) : iddtFaults(circuit, model);
  const isOfModel = (id: number): boolean =>
    model === "open" ? id % 2 === 0 : id >= 2 * circuit.firstGate && id < 2 * circuit.netCount;
  if (!list.every(isOfModel)) throw new RangeError(`some of the faults are not of the model "${model}"`);
  return { circuit: logicOf(circuit), model, rule, list };
}

/** The gate delay faults or opens that the pairs show in the supply current. */
export async function gradeIddtFaults(
  circuit: Circuit,
  patterns: readonly Pair[],
  options: IddtFaultOptions & RunOptions = {},
): Promise<IddtGrade> {
  const { list, ...setting } = settingOf(circuit, options);
  const { pairsPerTask, tasksAhead } = budgetsOf(options);
  checkedCount("the number of pairs", patterns.length, 0);
  const firstPair = new Int32Array(list.length).fill(-1);
  const liveLists: Int32Array[] = [];
  function* tasks(): Generator<{ pairs: Pair[]; faults: Int32Array }, void> {
    let live = list.map((_, at) => at);
    for (let first = 0; first < patterns.length; first += pairsPerTask) {
      liveLists.push((live = live.filter((at) => firstPair[at] < 0)));
      const pairs = patterns.slice(first, first + pairsPerTask).map(copyPair);
      yield { pairs, faults: live.map((at) => list[at]) };
    }
  }

  let [pairsGraded, detected] = [0, 0];
  for await (const found of runInOrder(firstDetectionJob, setting, tasks(), {
    ...options,
    window: tasksAhead,
  })) {
    for (const [index, at] of liveLists.shift()!.entries()) {
      if (found[index] < 0 || firstPair[at] >= 0) continue;
      firstPair[at] = pairsGraded + found[index];
      detected++;
    }
    pairsGraded = Math.min(patterns.length, pairsGraded + pairsPerTask);
    options.onProgress?.({ phase: "simulating faults", fraction: pairsGraded / patterns.length });
  }
  return { faults: BigInt(list.length), detected: BigInt(detected), list, firstPair, pairsGraded };
}

/**
 * For each pair in turn, every fault that it detects. None is dropped. With `withHidden`, the lists are those of the
 * patent's fault simulation, which also names a late input whose gate another input switches all the same.
 */
export function* iddtFaultsByPair(
  circuit: Circuit,
  patterns: readonly Pair[],
  options: IddtFaultOptions & { readonly withHidden?: boolean } = {},
): Generator<Int32Array, void> {
  const { list, ...setting } = settingOf(circuit, options);
  const isPublished = options.withHidden && setting.rule === "switching";
  const simulator = new IddtFaultSimulator(isPublished ? { ...setting, rule: "published" } : setting);
  for (let first = 0; first < patterns.length; first += 32) {
    for (const indices of simulator.detections(patterns.slice(first, first + 32), list)) {
      yield new Int32Array(indices).map((at) => list[at]);
    }
  }
}
