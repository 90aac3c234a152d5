import type { Logic, Sensitization } from "@atspeed/circuit";
import { LANES, RAIL_BYTES, WORDS } from "./lanes.js";
import type { Pairs } from "./packed-pairs.js";
import { Simulator } from "./simulator.js";

const MOST_BYTES = 2 ** 25;
const MOST_BLOCKS = 64;

/**
 * Which of a batch of pairs carry a transition where. A pair tests a path delay fault if and only if its lane
 * is set in the row of the launch and in the row of every pin on the path.
 */
export class PathLanes {
  /** Pairs per batch. */
  readonly capacity: number;
  /** Words per row. */
  readonly stride: number;
  /** Per pin, its row, or -1 on a gate with one input. Source `s` falls in row `2 * s` and rises in the next. */
  readonly rowOf: Int32Array;
  /** After `load`: the rows. Words past those of the pairs loaded are stale. */
  readonly rows: Int32Array;
  private readonly simulator: Simulator;
  private readonly reached: number;

  /** `pairCount` only keeps the batch from being larger than it need be. */
  constructor(circuit: Logic, pairCount = Infinity) {
    const { sourceCount, faninStart, pinGate, netCount } = circuit;
    let rowCount = 2 * sourceCount;
    this.rowOf = pinGate.map((gate) => (faninStart[gate + 1] - faninStart[gate] > 1 ? rowCount++ : -1));
    const fitting = Math.floor(MOST_BYTES / (RAIL_BYTES * rowCount));
    const blocks = Math.max(1, Math.min(fitting, MOST_BLOCKS, Math.ceil(pairCount / LANES)));
    this.capacity = blocks * LANES;
    this.stride = blocks * WORDS;
    this.simulator = new Simulator(circuit);
    const { kernel } = this.simulator;
    this.reached = kernel.allocate(RAIL_BYTES * netCount);
    this.rows = kernel.words(kernel.allocate(4 * this.stride * rowCount), this.stride * rowCount);
  }

  /** Simulates up to `capacity` pairs, from index `first` on, and returns the number of words that they fill. */
  load(pairs: Pairs, first: number, sensitization: Sensitization): number {
    const { simulator } = this;
    const count = Math.min(this.capacity, pairs.length - first);
    for (let lane = 0; lane < count; lane += LANES) {
      simulator.load(pairs, first + lane);
      const steady = sensitization === "robust" ? simulator.address("steady") : 0;
      const rows = this.rows.byteOffset + lane / 8;
      simulator.kernel.run.sensitise(
        simulator.sourcesUnder("v1"),
        simulator.address("v2"),
        steady,
        this.reached,
        rows,
        4 * this.stride,
      );
    }
    return Math.ceil(count / 32);
  }
}
