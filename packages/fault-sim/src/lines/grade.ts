import {
  checkedCount,
  type Circuit,
  logicOf,
  type MaskOf,
  oneOf,
  type Pair,
  type TestMode,
  testRules,
} from "@atspeed/circuit";
import { LANES, type PackedPairs, PairPacker } from "@atspeed/logic-sim";
import { runInOrder, type RunOptions } from "@atspeed/tasks";
import { detectionJob, type DetectionTask } from "./detections.js";
import { DistinctTests } from "./distinct.js";
import { checkedLineFaults, lineFaults, type LineModel, type Sites } from "./faults.js";
import { LiveFaults } from "./live-faults.js";

export interface LineOptions extends Pick<TestMode, "maskOutputs" | "unobserved">, RunOptions {
  /** Default `transition`. */
  readonly model?: LineModel;
  readonly sites?: Sites;
  /** Distinct faults, as `lineFaults` or `lineFaultId` give them. Default: all those of `sites`. */
  readonly faults?: Int32Array;
  /** How many different pairs should detect each fault. Default 1. */
  readonly detections?: number;
  /** Only grading heeds this. */
  readonly maskOf?: MaskOf;
}

export interface LineGrade {
  readonly faults: bigint;
  /** Detected at least once. */
  readonly detected: bigint;
  /** The faults graded. The other arrays follow this one. */
  readonly list: Int32Array;
  /** The index of the first pair that detects the fault, or -1. */
  readonly firstPair: Int32Array;
  /** How many different pairs detect it, counted up to `detections`. */
  readonly timesDetected: Int32Array;
  /** Fewer than all only after an abort. */
  readonly pairsGraded: number;
}

const VALUES_PER_TASK = 2 ** 22;
const MOST_BLOCKS_PER_TASK = 16;
/**
 * A task simulates the faults that were left when it was made, so those made far ahead do needless work.
 * The number does not follow the executor, since a checkpoint must meet the same tasks again.
 */
const TASKS_AHEAD = 4;

/**
 * The transition or stuck-at faults that the pairs detect. A stuck-at test is its pair's v2. Pairs count as
 * they are: `enforceTestMode` of `@atspeed/pattern-io` checks that a tester can apply them.
 *
 * Pairs may come in batches, best of a multiple of 128, and none is used once the next has been asked for. The
 * caller then knows the progress better, and `onProgress` is not called.
 */
export async function gradeLineFaults(
  circuit: Circuit,
  patterns: readonly Pair[] | AsyncIterable<readonly Pair[]>,
  options: LineOptions = {},
): Promise<LineGrade> {
  const model = oneOf("model", options.model, ["transition", "stuck-at"]);
  const detections = checkedCount("detections", options.detections ?? 1);
  const list = options.faults
    ? checkedLineFaults(circuit, options.faults)
    : lineFaults(circuit, options.sites);
  const distinct = detections > 1 ? new DistinctTests(model) : undefined;
  const { maskOf, maskOutputs, unobserved } = options;
  const width = circuit.sourceCount;
  const firstPair = new Int32Array(list.length).fill(-1);
  const timesDetected = new Int32Array(list.length);
  const pairsPerTask =
    LANES * Math.min(Math.ceil(VALUES_PER_TASK / (2 * width * LANES)), MOST_BLOCKS_PER_TASK);
  const live = new LiveFaults(list, new Int32Array(list.length).fill(Math.min(detections, 2 ** 31 - 1)));
  const sent: { indices: Int32Array; pairs: PackedPairs }[] = [];
  const packer = new PairPacker(width);
  let [pairsGraded, detected] = [0, 0];

  async function* tasks(): AsyncGenerator<DetectionTask, void> {
    for await (const batch of Symbol.asyncIterator in patterns ? patterns : [patterns]) {
      const tests = distinct?.of(batch) ?? batch;
      let next = 0;
      for (const pairs of packer.slices(tests, pairsPerTask)) {
        const masking = maskOf && { masks: tests.slice(next, (next += pairs.length)).map(maskOf) };
        live.prune();
        sent.push({ indices: live.indices.slice(), pairs });
        yield { pairs, faults: live.faults.slice(), wanted: live.stillWanted(), ...masking };
      }
    }
  }

  function merge(found: Int32Array, indices: Int32Array): void {
    const { wanted } = live;
    for (let at = 0; at < found.length; at += 2) {
      const fault = indices[found[at]];
      if (wanted[fault] === 0) continue;
      wanted[fault]--;
      if (timesDetected[fault]++ > 0) continue;
      firstPair[fault] = distinct?.indices.items[pairsGraded + found[at + 1]] ?? pairsGraded + found[at + 1];
      detected++;
    }
  }

  const { observed } = testRules(circuit, { maskOutputs, unobserved });
  const setting = { circuit: logicOf(circuit), observed, model };
  // The first task drops most faults, so the others wait for it.
  const window = (): number => (pairsGraded === 0 ? 1 : TASKS_AHEAD);
  for await (const found of runInOrder(detectionJob, setting, tasks(), { ...options, window })) {
    const { indices, pairs } = sent.shift()!;
    merge(found, indices);
    pairsGraded += pairs.length;
    packer.recycle(pairs);
    if ("length" in patterns)
      options.onProgress?.({ phase: "simulating faults", fraction: pairsGraded / patterns.length });
  }
  if (distinct)
    pairsGraded =
      pairsGraded < distinct.indices.length ? distinct.indices.items[pairsGraded] : distinct.count;
  const faults = BigInt(list.length);
  return { faults, detected: BigInt(detected), list, firstPair, timesDetected, pairsGraded };
}
