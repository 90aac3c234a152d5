import { IntList, type Logic } from "@atspeed/circuit";
import {
  type Hits,
  LANES,
  LineLanes,
  lowestLane,
  type PackedPairs,
  type Pairs,
  WORDS,
} from "@atspeed/logic-sim";
import type { Job } from "@atspeed/tasks";
import { LiveFaults } from "./live-faults.js";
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
   * `wanted` of that fault has counted down to 0. `masks` has, per pair, the endpoints that are not compared. Give it
   * in every run, or in none.
   */
  run(
    pairs: Pairs,
    faults: Int32Array,
    wanted: Int32Array,
    onDetection: (fault: number, pair: number) => void,
    masks?: readonly Int32Array[],
  ): void {
    const live = new LiveFaults(faults, wanted);
    for (let first = 0; first < pairs.length && live.prune() > 0; first += LANES) {
      if (masks) this.lanes.mask(masks.slice(first, first + LANES));
      const hits = this.lanes.detect(pairs, first, live.faults, this.model);
      countHits(hits, live, first, onDetection);
    }
  }
}

function countHits(
  hits: Hits,
  { indices, wanted }: LiveFaults,
  first: number,
  onDetection: (fault: number, pair: number) => void,
): void {
  for (let hit = 0; hit < hits.count; hit++) {
    const fault = indices[hits.fault(hit)];
    for (let word = 0; word < WORDS && wanted[fault] > 0; word++) {
      for (let bits = hits.lanes(hit, word); bits !== 0 && wanted[fault] > 0; bits &= bits - 1) {
        wanted[fault]--;
        onDetection(fault, first + 32 * word + lowestLane(bits));
      }
    }
  }
}

interface DetectionSetting {
  readonly circuit: Logic;
  readonly observed: Uint8Array;
  readonly model: LineModel;
}

export interface DetectionTask {
  readonly pairs: PackedPairs;
  readonly faults: Int32Array;
  readonly wanted: Int32Array;
  readonly masks?: readonly Int32Array[];
}

/** The output lists detections: the index of a fault in the task, then that of a pair. */
export const detectionJob: Job<DetectionSetting, DetectionTask, Int32Array> = {
  name: "fault-sim/lines",
  prepare({ circuit, observed, model }) {
    const simulator = new LineSimulator(circuit, observed, model);
    return ({ pairs, faults, wanted, masks }) => {
      const detections = new IntList();
      const record = (fault: number, pair: number): void => {
        detections.push(fault);
        detections.push(pair);
      };
      simulator.run(pairs, faults, wanted.slice(), record, masks);
      return detections.items.slice(0, detections.length);
    };
  },
};
