import type { Logic, Pair } from "@atspeed/circuit";
import { RAIL_BYTES, Simulator, WORDS } from "./simulator.js";

const ON_STEM = -1;
const ON_ENDPOINT = -2;
const UNDO_BYTES = 48;

/**
 * Which of a block of pairs detect which stuck-at or transition faults.
 *
 * A site is a net's stem, from 0; or a pin, from `netCount` on; or an endpoint, after the pins. A fault is
 * `2 * site + value`: the site is stuck at that value, or is slow to leave it.
 */
export class LineLanes {
  private readonly simulator: Simulator;
  private readonly faults: number;
  private readonly results: number;

  /** `observed` has a 1 per endpoint that the tester sees. */
  constructor(
    private readonly circuit: Logic,
    private readonly observed: Uint8Array,
  ) {
    const { netCount, level, fanoutStart, fanout, pinGate, endpoints, depth } = circuit;
    const { kernel } = (this.simulator = new Simulator(circuit));
    const isObserved = new Uint8Array(netCount);
    endpoints.forEach((net, endpoint) => (isObserved[net] |= observed[endpoint]));
    const readers = fanout.map((pin) => pinGate[pin]);
    const stems = new Int32Array(netCount);
    for (let net = netCount - 1; net >= 0; net--) {
      const isInside = fanoutStart[net + 1] - fanoutStart[net] === 1 && !isObserved[net];
      stems[net] = isInside ? stems[readers[fanoutStart[net]]] : net;
    }
    kernel.run.setFanout(
      ...[level, fanoutStart, readers, isObserved, stems].map((array) => kernel.copy(array)),
    );
    const scratch = [
      RAIL_BYTES * netCount,
      RAIL_BYTES * netCount,
      4 * (depth + 1),
      4 * netCount,
      UNDO_BYTES * netCount,
    ];
    kernel.run.setScratch(...scratch.map((bytes) => kernel.allocate(bytes)));
    const mostFaults = 2 * (netCount + fanout.length + endpoints.length);
    this.faults = kernel.allocate(12 * mostFaults);
    this.results = kernel.allocate(RAIL_BYTES * mostFaults);
  }

  /**
   * Simulates up to `LANES` pairs, from index `first` on, against distinct faults. Returns `WORDS` words of
   * lanes per fault, as a view that the next call overwrites. A stuck-at test is its pair's v2.
   */
  detect(
    pairs: readonly Pair[],
    first: number,
    faults: ArrayLike<number>,
    model: "transition" | "stuck-at",
  ): Int32Array {
    const { simulator, observed } = this;
    const { netCount, fanin, pinGate, endpoints } = this.circuit;
    const { kernel } = simulator;
    const described = kernel.words(this.faults, 3 * faults.length);
    const masked: number[] = [];
    for (let at = 0; at < faults.length; at++) {
      const site = faults[at] >> 1;
      const pin = site - netCount;
      const endpoint = pin - fanin.length;
      described[3 * at] =
        2 * (pin < 0 ? site : endpoint < 0 ? fanin[pin] : endpoints[endpoint]) + (faults[at] & 1);
      described[3 * at + 1] = pin < 0 ? ON_STEM : endpoint < 0 ? pinGate[pin] : ON_ENDPOINT;
      described[3 * at + 2] = pin;
      if (endpoint >= 0 && !observed[endpoint]) masked.push(at);
    }
    simulator.load(pairs, first);
    const v1 = model === "transition" ? simulator.address("v1") : 0;
    kernel.run.detect(v1, simulator.address("v2"), this.faults, faults.length, this.results);

    const lanes = kernel.words(this.results, WORDS * faults.length);
    for (const at of masked) lanes.fill(0, WORDS * at, WORDS * (at + 1));
    // Constants have their values in the unused lanes too, and so can seem to expose a fault there.
    for (let word = 0; word < WORDS; word++) {
      const used = pairs.length - first - 32 * word;
      if (used >= 32) continue;
      for (let at = word; at < lanes.length; at += WORDS) lanes[at] &= used > 0 ? ~(-1 << used) : 0;
    }
    return lanes;
  }
}
