import { type Circuit, logicOf, type Pair, type TestMode, testRules } from "@atspeed/circuit";
import { LANES } from "@atspeed/logic-sim";
import { runInOrder, type RunOptions } from "@atspeed/tasks";
import { packPairs } from "../packed-pairs.js";
import { detectionJob, type DetectionTask } from "./detections.js";
import { lineFaults, type LineModel, type Sites } from "./faults.js";

export interface LineOptions extends TestMode, RunOptions {
  /** Default `transition`. */
  readonly model?: LineModel;
  readonly sites?: Sites;
  /** Distinct faults, as `lineFaults` or `lineFaultId` give them. Default: all those of `sites`. */
  readonly faults?: Int32Array;
  /** How many pairs should detect each fault. Default 1. */
  readonly detections?: number;
}

export interface LineGrade {
  readonly faults: bigint;
  /** Detected at least once. */
  readonly detected: bigint;
  /** The faults graded. The other arrays follow this one. */
  readonly list: Int32Array;
  /** The index of the first pair that detects the fault, or -1. */
  readonly firstPair: Int32Array;
  /** How many pairs detect it, counted up to `detections`. */
  readonly timesDetected: Int32Array;
  /** Fewer than all only after an abort. */
  readonly pairsGraded: number;
}

const BYTES_PER_TASK = 2 ** 22;
const MOST_BLOCKS_PER_TASK = 16;
/**
 * A task simulates the faults that were left when it was made, so those made far ahead do needless work.
 * The number does not follow the executor, since a checkpoint must meet the same tasks again.
 */
const TASKS_AHEAD = 4;

/** The transition or stuck-at faults that the pairs detect. A stuck-at test is its pair's v2. */
export async function gradeLineFaults(
  circuit: Circuit,
  patterns: readonly Pair[],
  options: LineOptions = {},
): Promise<LineGrade> {
  const { model = "transition", detections = 1, faults: list = lineFaults(circuit, options.sites) } = options;
  const width = circuit.sourceCount;
  const firstPair = new Int32Array(list.length).fill(-1);
  const timesDetected = new Int32Array(list.length);
  const pairsPerTask =
    LANES * Math.min(Math.ceil(BYTES_PER_TASK / (2 * width * LANES)), MOST_BLOCKS_PER_TASK);
  const liveLists: Int32Array[] = [];
  let live = list.map((_, at) => at);
  let pairsGraded = 0;

  function* tasks(): Generator<DetectionTask, void> {
    for (let first = 0; first < patterns.length; first += pairsPerTask) {
      const pairs = patterns.slice(first, first + pairsPerTask);
      const vectors = packPairs(pairs, width);
      liveLists.push((live = live.filter((at) => timesDetected[at] < detections)));
      const wanted = live.map((at) => detections - timesDetected[at]);
      yield { pairCount: pairs.length, vectors, faults: live.map((at) => list[at]), wanted };
    }
  }

  const setting = { circuit: logicOf(circuit), observed: testRules(circuit, options).observed, model };
  for await (const found of runInOrder(detectionJob, setting, tasks(), { ...options, window: TASKS_AHEAD })) {
    const indices = liveLists.shift()!;
    for (let at = 0; at < found.length; at += 2) {
      const fault = indices[found[at]];
      if (firstPair[fault] < 0) firstPair[fault] = pairsGraded + found[at + 1];
      if (timesDetected[fault] < detections) timesDetected[fault]++;
    }
    pairsGraded = Math.min(patterns.length, pairsGraded + pairsPerTask);
    options.onProgress?.({ phase: "simulating faults", fraction: pairsGraded / patterns.length });
  }
  const detected = firstPair.reduce((count, pair) => count + Number(pair >= 0), 0);
  return {
    faults: BigInt(list.length),
    detected: BigInt(detected),
    list,
    firstPair,
    timesDetected,
    pairsGraded,
  };
}
