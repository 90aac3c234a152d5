// Path faults one by one: counted, numbered and listed. Unlike those that are tested at an output, they may end at
// any gate.
import { type Logic, oneOf } from "@atspeed/circuit";

export interface IddtPath {
  readonly source: number;
  /** The direction of the transition at the source. */
  readonly rising: boolean;
  /** The gate pins that it enters, in order. */
  readonly pins: readonly number[];
  /** Absent if it stops at a gate that drives no endpoint. */
  readonly endpoint?: number;
}

/** `any` also takes the paths that stop at a gate which drives no endpoint. */
type PathEnds = "any" | "endpoints";

/** Per net, the paths that end there stand for this many faults each. */
export type Weights = Int32Array;

/** Follows a bit mask along a path. Where it comes to 0, no path that goes on from there is wanted. */
export interface PathMask {
  launch(source: number, rising: boolean): Int32Array;
  pass(mask: Int32Array, pin: number): Int32Array | undefined;
}

const EVERY_PATH: PathMask = { launch: () => Int32Array.of(1), pass: (mask) => mask };

/** All the path faults of a circuit. */
export class IddtPaths implements Iterable<IddtPath> {
  readonly weights: Weights;
  /** Per net, the paths to it, rising and falling. */
  readonly perNet: readonly bigint[];
  readonly count: bigint;
  /** Per net, the faults that end at the nets before it. */
  readonly #before: bigint[] = [0n];
  readonly #endpointsOn = new Map<number, number[]>();

  constructor(
    readonly circuit: Logic,
    ends?: PathEnds,
  ) {
    const { netCount, sourceCount, firstGate, fanin, pinGate, endpoints, endpointsOn } = circuit;
    const endsAnywhere = oneOf("ends", ends, ["any", "endpoints"]) === "any";
    this.weights = endpointsOn.map((count, net) => count || Number(endsAnywhere && net >= firstGate));

    const perNet = Array.from({ length: netCount }, (_, net): bigint => (net < sourceCount ? 2n : 0n));
    fanin.forEach((net, pin) => (perNet[pinGate[pin]] += perNet[net]));
    perNet.forEach((paths, net) => this.#before.push(this.#before[net] + paths * BigInt(this.weights[net])));
    this.perNet = perNet;
    this.count = this.#before[netCount];

    for (const net of endpoints) this.#endpointsOn.set(net, []);
    endpoints.forEach((net, endpoint) => this.#endpointsOn.get(net)!.push(endpoint));
  }

  /** The fault with this number, from 0 up to `count`. */
  unrank(rank: bigint): IddtPath {
    const { firstGate, netCount, fanin, faninStart } = this.circuit;
    let [net, above] = [0, netCount];
    while (above - net > 1) {
      const middle = (net + above) >> 1;
      if (this.#before[middle] <= rank) net = middle;
      else above = middle;
    }

    let rest = rank - this.#before[net];
    const endpoint = this.#endpointsOn.get(net)?.[Number(rest / this.perNet[net])];
    rest %= this.perNet[net];

    const pins: number[] = [];
    while (net >= firstGate) {
      let pin = faninStart[net];
      while (rest >= this.perNet[fanin[pin]]) rest -= this.perNet[fanin[pin++]];
      pins.push(pin);
      net = fanin[pin];
    }
    return { source: net, rising: rest === 0n, pins: pins.reverse(), endpoint };
  }

  [Symbol.iterator](): Generator<IddtPath, void> {
    return this.within(EVERY_PATH);
  }

  /** Depth first from each source, as far as the mask lasts. */
  *within(masks: PathMask): Generator<IddtPath, void> {
    const { sourceCount, fanout, fanoutStart, pinGate } = this.circuit;
    for (let launch = 0; launch < 2 * sourceCount; launch++) {
      const [source, rising] = [launch >> 1, launch % 2 === 0];
      const pins: number[] = [];
      const pending = [{ depth: 0, pin: -1, mask: masks.launch(source, rising) }];
      if (!pending[0].mask.some(Boolean)) continue;

      for (let step = pending.pop(); step; step = pending.pop()) {
        pins.length = step.depth;
        if (step.pin >= 0) pins.push(step.pin);
        const net = step.pin >= 0 ? pinGate[step.pin] : source;
        const ends = this.#endpointsOn.get(net) ?? (this.weights[net] > 0 ? [undefined] : []);
        for (const endpoint of ends) yield { source, rising, pins: [...pins], endpoint };

        for (let at = fanoutStart[net + 1] - 1; at >= fanoutStart[net]; at--) {
          const mask = masks.pass(step.mask, fanout[at]);
          if (mask) pending.push({ depth: pins.length, pin: fanout[at], mask });
        }
      }
    }
  }
}
