import type { Logic, Pair } from "@atspeed/circuit";
import { LANES, LineLanes, WORDS } from "@atspeed/logic-sim";
import type { Job } from "@atspeed/tasks";
import { unpackPairs } from "../packed-pairs.js";
import type { LineModel } from "./faults.js";

/** Simulates pairs against distinct faults, and drops each fault once it has been detected often enough. */
export class LineSimulator {
  private readonly lanes: LineLanes;

  /** `observed` has a 1 per endpoint that the tester sees. */
  constructor(
    circuit: Logic,
    observed: Uint8Array,
    private readonly model: LineModel,
  ) {
    this.lanes = new LineLanes(circuit, observed);
  }

  /**
   * Calls `onDetection` with the index of a fault and of a pair that detects it, earliest pairs first, until
   * `wanted` of that fault has counted down to 0.
   */
  run(
    pairs: readonly Pair[],
    faults: Int32Array,
    wanted: Int32Array,
    onDetection: (fault: number, pair: number) => void,
  ): void {
    const live = new Int32Array(faults.length);
    const ids = new Int32Array(faults.length);
    let count = 0;
    for (let at = 0; at < faults.length; at++) if (wanted[at] > 0) ids[count] = faults[(live[count++] = at)];
    for (let first = 0; first < pairs.length && count > 0; first += LANES) {
      const lanes = this.lanes.detect(pairs, first, ids.subarray(0, count), this.model);
      let kept = 0;
      for (let at = 0; at < count; at++) {
        const fault = live[at];
        for (let word = 0; word < WORDS; word++) {
          for (let bits = lanes[WORDS * at + word]; bits !== 0 && wanted[fault] > 0; bits &= bits - 1) {
            wanted[fault]--;
            onDetection(fault, first + 32 * word + 31 - Math.clz32(bits & -bits));
          }
        }
        if (wanted[fault] > 0) ids[kept] = faults[(live[kept++] = fault)];
      }
      count = kept;
    }
  }
}

export interface DetectionSetting {
  readonly circuit: Logic;
  readonly observed: Uint8Array;
  readonly model: LineModel;
}

export interface DetectionTask {
  readonly pairCount: number;
  /** Each pair's v1 and v2, end to end. */
  readonly vectors: Uint8Array;
  readonly faults: Int32Array;
  readonly wanted: Int32Array;
}

/** The output lists detections: the index of a fault in the task, then that of a pair. */
export const detectionJob: Job<DetectionSetting, DetectionTask, Int32Array> = {
  name: "fault-sim/lines",
  prepare({ circuit, observed, model }) {
    const simulator = new LineSimulator(circuit, observed, model);
    const width = circuit.sourceCount;
    return ({ pairCount, vectors, faults, wanted }) => {
      const pairs = unpackPairs(vectors, width, pairCount);
      const detections: number[] = [];
      simulator.run(pairs, faults, wanted.slice(), (fault, pair) => detections.push(fault, pair));
      return Int32Array.from(detections);
    };
  },
};
