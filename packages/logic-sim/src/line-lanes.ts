import { type Logic, oneOf } from "@atspeed/circuit";
import { RAIL_BYTES, WORDS } from "./lanes.js";
import type { Pairs } from "./packed-pairs.js";
import { Simulator } from "./simulator.js";

// Per net, as the kernel lays them out.
const UNDO_BYTES = 48;
const TRACE_BYTES = 2 * RAIL_BYTES + 12;

const HIT_WORDS = 2 + WORDS;

/** The faults that a block of pairs detects, in the order in which they were given. */
export class Hits {
  readonly count: number;

  /** @internal */
  constructor(private readonly words: Int32Array) {
    this.count = words.length / HIT_WORDS;
  }

  /** The index of a hit's fault among those given. */
  fault(hit: number): number {
    return this.words[HIT_WORDS * hit];
  }

  /** One of the `WORDS` words of lanes that detect it. */
  lanes(hit: number, word: number): number {
    return this.words[HIT_WORDS * hit + 2 + word];
  }
}

/**
 * Which of a block of pairs detect which stuck-at or transition faults.
 *
 * A site is a net's stem, from 0; or a pin, from `netCount` on; or an endpoint, after the pins. A fault is
 * `2 * site + value`: the site is stuck at that value, or is slow to leave it.
 */
export class LineLanes {
  private readonly simulator: Simulator;
  private readonly mostFaults: number;
  private readonly faults: number;
  private readonly hits: number;
  private readonly usedLanes: number;
  private readonly maskedEndpoints: number;
  private readonly maskedNets: number;

  /** `observed` has a 1 per endpoint that the tester sees. */
  constructor(
    circuit: Logic,
    private readonly observed: Uint8Array,
  ) {
    const { netCount, level, fanoutStart, fanout, pinGate, endpoints, depth } = circuit;
    const { kernel } = (this.simulator = new Simulator(circuit));
    const isObserved = new Uint8Array(netCount);
    endpoints.forEach((net, endpoint) => (isObserved[net] |= observed[endpoint]));
    const readers = new Int32Array(fanout.length);
    for (let at = 0; at < fanout.length; at++) readers[at] = pinGate[fanout[at]];
    const [stems, onlyReaders] = [new Int32Array(netCount), new Int32Array(netCount)];
    for (let net = netCount - 1; net >= 0; net--) {
      const isInside = fanoutStart[net + 1] - fanoutStart[net] === 1 && !isObserved[net];
      stems[net] = isInside ? stems[readers[fanoutStart[net]]] : net;
      if (isInside) onlyReaders[net] = fanout[fanoutStart[net]];
    }
    const copies = (...arrays: (Int32Array | Uint8Array)[]): number[] =>
      arrays.map((array) => kernel.copy(array));
    this.maskedEndpoints = kernel.allocate(RAIL_BYTES * endpoints.length);
    this.maskedNets = kernel.allocate(RAIL_BYTES * netCount);
    kernel.run.setFanout(...copies(level, fanoutStart, readers, isObserved), this.maskedNets);
    kernel.run.setTrialScratch(
      ...[4 * (depth + 1), 4 * netCount, UNDO_BYTES * netCount].map((bytes) => kernel.allocate(bytes)),
    );
    kernel.run.setSites(
      ...copies(pinGate, endpoints, observed, stems, onlyReaders),
      kernel.allocate(TRACE_BYTES * netCount),
      this.maskedEndpoints,
    );
    this.mostFaults = 2 * (netCount + fanout.length + endpoints.length);
    this.faults = kernel.allocate(4 * this.mostFaults);
    this.hits = kernel.allocate(4 * HIT_WORDS * this.mostFaults);
    this.usedLanes = kernel.allocate(RAIL_BYTES);
  }

  /** Per lane, the endpoints that are not compared. It holds for each `detect` until the next call. */
  mask(masks: readonly Int32Array[]): void {
    const { kernel, circuit } = this.simulator;
    const { endpoints, netCount } = circuit;
    const ofEndpoints = kernel.words(this.maskedEndpoints, WORDS * endpoints.length).fill(0);
    masks.forEach((mask, lane) => {
      for (const endpoint of mask) ofEndpoints[WORDS * endpoint + (lane >> 5)] |= 1 << (lane % 32);
    });

    const ofNets = kernel.words(this.maskedNets, WORDS * netCount).fill(-1);
    endpoints.forEach((net, endpoint) => {
      if (!this.observed[endpoint]) return;
      for (let word = 0; word < WORDS; word++)
        ofNets[WORDS * net + word] &= ofEndpoints[WORDS * endpoint + word];
    });
  }

  /**
   * Simulates up to `LANES` pairs, from index `first` on, against distinct faults. The result is a view that
   * the next call overwrites. A stuck-at test is its pair's v2.
   */
  detect(pairs: Pairs, first: number, faults: ArrayLike<number>, model: "transition" | "stuck-at"): Hits {
    const { simulator } = this;
    const { kernel } = simulator;
    kernel.words(this.faults, this.mostFaults).set(faults);
    // Constants have their values in the unused lanes too, and so could seem to expose a fault there.
    const usedLanes = kernel.words(this.usedLanes, WORDS);
    for (let word = 0; word < WORDS; word++) {
      const used = pairs.length - first - 32 * word;
      usedLanes[word] = used >= 32 ? -1 : used > 0 ? ~(-1 << used) : 0;
    }
    simulator.load(pairs, first);
    const v1 =
      oneOf("model", model, ["transition", "stuck-at"]) === "transition" ? simulator.address("v1") : 0;
    const v2 = simulator.address("v2");
    const count = kernel.run.detect(v1, v2, this.usedLanes, this.faults, faults.length, this.hits);
    return new Hits(kernel.words(this.hits, HIT_WORDS * count));
  }
}
