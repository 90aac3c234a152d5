import type { Logic, Sensitization } from "@atspeed/circuit";
import { LANES, RAIL_BYTES, WORDS } from "./lanes.js";
import type { Pairs } from "./packed-pairs.js";
import { Simulator } from "./simulator.js";

const MOST_BYTES = 2 ** 25;
const MOST_BLOCKS = 64;

/** The gates with several inputs, and per pin the net before any buffers and inverters that drive it. */
function junctionsOf({ netCount, faninStart, fanin }: Logic): { junctions: Int32Array; drivers: Int32Array } {
  const junctions = new Int32Array(netCount);
  const drivers = new Int32Array(fanin.length);
  let count = 0;
  for (let net = 0; net < netCount; net++) {
    if (faninStart[net + 1] - faninStart[net] > 1) junctions[count++] = net;
    for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) {
      const first = faninStart[fanin[pin]];
      drivers[pin] = faninStart[fanin[pin] + 1] - first === 1 ? drivers[first] : fanin[pin];
    }
  }
  return { junctions: junctions.subarray(0, count), drivers };
}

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
    const { junctions, drivers } = junctionsOf(circuit);
    const reached = kernel.allocate(RAIL_BYTES * netCount);
    kernel.run.setJunctions(kernel.copy(junctions), junctions.length, kernel.copy(drivers), reached);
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
        rows,
        4 * this.stride,
      );
    }
    return Math.ceil(count / 32);
  }
}
