import { Frames } from "@atspeed/atpg-core";
import { seededRandom } from "@atspeed/circuit";
import { LineSimulator } from "@atspeed/fault-sim";
import { LANES } from "@atspeed/logic-sim";
import { runInOrder, type RunOptions, yieldToHost } from "@atspeed/tasks";
import { Detection } from "../detection.js";
import { batchesInConeOrder } from "../parts/cone-order.js";
import { blankPair, complete, type Setting } from "../setting.js";
import { decideJob, Verdict } from "./task.js";

export interface Decisions {
  /** Per fault, a `Verdict`. */
  readonly verdicts: Uint8Array;
  /** Per fault, how many random pairs it took to detect it; more than were tried if none did. */
  readonly rarity: Int32Array;
}

const SAMPLED_FAULTS = 8;
const LEAST_BLOCKS = 2;
const MOST_BLOCKS = 512;
const FAULTS_PER_TASK = 1000;

/** Random pairs settle the easy faults, for as long as that pays. The solver gets the rest. */
export async function decideFaults(
  setting: Setting,
  faults: Int32Array,
  options: RunOptions,
): Promise<Decisions> {
  const { circuit, rules, model, seed } = setting;
  const verdicts = new Uint8Array(faults.length);
  const rarity = new Int32Array(faults.length).fill(MOST_BLOCKS * LANES);
  const wanted = new Int32Array(faults.length).fill(1);
  const simulator = new LineSimulator(circuit, rules.observed, model);
  const random = seededRandom(seed);
  let netsPerDecision: number | undefined;
  for (let block = 0; block < MOST_BLOCKS && !options.signal?.aborted; block++) {
    const pairs = Array.from({ length: LANES }, () => blankPair(circuit));
    complete(setting, pairs, { random });
    let detected = 0;
    simulator.run(pairs, faults, wanted, (at, pair) => {
      verdicts[at] = Verdict.Testable;
      rarity[at] = block * LANES + pair;
      detected++;
    });
    await yieldToHost();
    if (
      block + 1 >= LEAST_BLOCKS &&
      detected * (netsPerDecision ??= decisionCost(setting, faults, wanted)) < circuit.netCount
    )
      break;
  }

  const open = faults.map((_, at) => at).filter((at) => verdicts[at] === Verdict.Open);
  const batches = batchesInConeOrder(circuit, faults, open, FAULTS_PER_TASK);
  let done = 0;
  for await (const decided of runInOrder(
    decideJob,
    setting,
    batches.map((batch) => batch.map((at) => faults[at])),
    options,
  )) {
    batches[done++].forEach((fault, at) => (verdicts[fault] = decided[at]));
    options.onProgress?.({ phase: "deciding the hard faults", fraction: done / batches.length });
  }
  return { verdicts, rarity };
}

/** Deciding a fault takes about as long as simulating a block of pairs on as many nets as its cones have. */
function decisionCost({ circuit, rules, model }: Setting, faults: Int32Array, wanted: Int32Array): number {
  const open = faults.filter((_, at) => wanted[at] > 0);
  const detection = new Detection(new Frames(circuit, rules), model);
  let variables = 0;
  for (let sample = 0; sample < SAMPLED_FAULTS && open.length > 0; sample++) {
    detection.frames.clear();
    detection.excite(open[Math.floor(((sample + 0.5) * open.length) / SAMPLED_FAULTS)], []);
    variables += detection.frames.solver.variableCount;
  }
  return variables / SAMPLED_FAULTS;
}
