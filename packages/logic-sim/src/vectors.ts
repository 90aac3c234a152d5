// Simulations whose results are wanted as vectors again, a byte per value.
import { FREE, type Logic, type Pair } from "@atspeed/circuit";
import { LANES, RAIL_BYTES, SCRATCH_BYTES, VALUE_BYTES } from "./lanes.js";
import { Simulator } from "./simulator.js";

/** Reads the same values out of each block of pairs. */
class Reader {
  readonly simulator: Simulator;
  private readonly stride: number;
  private readonly rails: number;
  private readonly rows: number;
  private readonly scratch: number;

  constructor(
    circuit: Logic,
    private readonly width: number,
  ) {
    const { kernel } = (this.simulator = new Simulator(circuit));
    this.stride = 16 * Math.ceil(width / 16);
    this.rails = kernel.allocate(4 * this.stride);
    this.rows = kernel.allocate(LANES * this.stride);
    this.scratch = kernel.allocate(SCRATCH_BYTES);
  }

  /** To be filled in: per value, the address of the rail on which it is 0. */
  get addresses(): Int32Array {
    return this.simulator.kernel.words(this.rails, this.width);
  }

  /** Returns a function from a lane to a view of its vector, which lasts until the next call. */
  read(): (lane: number) => Uint8Array {
    const { kernel } = this.simulator;
    kernel.run.untranspose(this.rails, this.rows, this.stride, this.scratch);
    const rows = kernel.bytes(this.rows, LANES * this.stride);
    return (lane) => rows.subarray(lane * this.stride, lane * this.stride + this.width);
  }
}

/** Per vector, the settled value of each endpoint: 0, 1 or `X`. */
export function* responsesTo(circuit: Logic, vectors: readonly Uint8Array[]): Generator<Uint8Array, void> {
  const reader = new Reader(circuit, circuit.endpoints.length);
  const { simulator } = reader;
  reader.addresses.set(circuit.endpoints.map((net) => simulator.sourcesUnder("v2") + VALUE_BYTES * net));
  for (let first = 0; first < vectors.length; first += LANES) {
    const block = vectors.slice(first, first + LANES).map((v2) => ({ v1: v2, v2 }));
    simulator.load(block);
    simulator.address("v2");
    const vectorOf = reader.read();
    for (let lane = 0; lane < block.length; lane++) yield vectorOf(lane).slice();
  }
}

/** Generators launch a few pairs at a time, and a simulator costs as much to make as to run. */
const launchers = new WeakMap<Logic, Reader>();

/** Overwrites the values of v2 that follow from v1. `origin` is that of `TestRules`. */
export function launchPairs(circuit: Logic, origin: Int32Array, pairs: readonly Pair[]): void {
  if (origin.every((from) => from === FREE)) return;
  const reader = launchers.get(circuit) ?? new Reader(circuit, circuit.sourceCount);
  launchers.set(circuit, reader);
  const { simulator, addresses } = reader;
  const [v1, v2] = [simulator.sourcesUnder("v1"), simulator.sourcesUnder("v2")];
  for (let source = 0; source < origin.length; source++)
    addresses[source] =
      origin[source] === FREE ? v2 + VALUE_BYTES * source : v1 + RAIL_BYTES * origin[source];
  for (let first = 0; first < pairs.length; first += LANES) {
    simulator.load(pairs, first);
    simulator.address("v1");
    const vectorOf = reader.read();
    pairs.slice(first, first + LANES).forEach((pair, lane) => pair.v2.set(vectorOf(lane)));
  }
}
