// Static timing over faults. One pass forward gives the longest arrival at each net and one pass back the longest way
// on, for each direction. Those are exact bounds, so the longest faults can be listed in order with no search.
import { checkDelays, type Delays, type Logic, type PathFault, type RiseFall } from "@atspeed/circuit";
import { bestFirst, type Start } from "./best-first.js";
import { longestWith, raise, spanAt, stepBack, stepForward, unreached } from "./timing.js";
import { type ForwardWay, RISING, towardsEndpoints, towardsSources } from "./ways.js";

export interface MeasuredFault extends PathFault {
  readonly length: number;
}

export type Through = { readonly net: number } | { readonly pin: number } | { readonly endpoint: number };

/** The end of a path, from `net` on, with its lengths from there. */
interface Tail extends Start {
  readonly pins: readonly number[];
  readonly endpoint: number;
}

/** Through XOR gates, a fault's length is the longest over the directions that they can give. */
export function faultLength(circuit: Logic, delays: Delays, fault: PathFault): number {
  const span = {
    rise: fault.rising ? delays.sources.rise[fault.source] : -Infinity,
    fall: fault.rising ? -Infinity : delays.sources.fall[fault.source],
  };
  for (const pin of fault.pins) stepForward(circuit, delays, pin, span);
  return longestWith(delays.endpoints, fault.endpoint, span);
}

/** The longest ways to and from every net, and from them the faults in order of length. */
export class PathLengths {
  /** Per net and its direction, the longest way from a source to it; -Infinity if there is none. */
  readonly arrival: RiseFall;
  /** Per net and its direction, the longest way from it to an observed endpoint; -Infinity if there is none. */
  readonly remaining: RiseFall;
  /** The length of the longest fault; -Infinity if there is none. */
  readonly longest: number = -Infinity;
  private readonly observed: number[];
  private forward: ForwardWay | undefined;

  /** With `observed`, only paths to endpoints marked 1 count. */
  constructor(
    private readonly circuit: Logic,
    private readonly delays: Delays,
    observed?: Uint8Array,
  ) {
    checkDelays(circuit, delays);
    const { netCount, fanin, pinGate, endpoints } = circuit;
    this.observed = [...endpoints.keys()].filter((endpoint) => observed?.[endpoint] !== 0);
    const arrival = (this.arrival = unreached(netCount));
    const remaining = (this.remaining = unreached(netCount));
    arrival.rise.set(delays.sources.rise);
    arrival.fall.set(delays.sources.fall);
    for (let pin = 0; pin < fanin.length; pin++) {
      const span = spanAt(arrival, fanin[pin]);
      stepForward(circuit, delays, pin, span);
      raise(arrival, pinGate[pin], span);
    }
    for (const endpoint of this.observed) {
      const span = spanAt(delays.endpoints, endpoint);
      raise(remaining, endpoints[endpoint], span);
      this.longest = Math.max(this.longest, longestWith(arrival, endpoints[endpoint], span));
    }
    for (let pin = fanin.length - 1; pin >= 0; pin--) {
      const span = spanAt(remaining, pinGate[pin]);
      stepBack(circuit, delays, pin, span);
      raise(remaining, fanin[pin], span);
    }
  }

  /** The faults, or those through one place, longest first. Each costs one walk along its path. */
  *descending(through?: Through): Generator<MeasuredFault, void> {
    const way = towardsSources(this.circuit, this.delays, this.arrival);
    for (const { start, choices, length } of bestFirst(way, this.tails(through))) {
      const pins = choices.slice(0, -1).reverse().concat(start.pins);
      const source = pins.length > 0 ? this.circuit.fanin[pins[0]] : start.net;
      yield { source, pins, endpoint: start.endpoint, rising: choices.at(-1) === RISING, length };
    }
  }

  private *tails(through?: Through): Generator<Tail, void> {
    const { circuit, delays } = this;
    if (!through || "endpoint" in through) {
      const ends = this.observed.filter((endpoint) => !through || endpoint === through.endpoint);
      const tails = ends
        .map((endpoint) => this.tail([], endpoint))
        .filter(({ length }) => length > -Infinity);
      yield* tails.sort((a, b) => b.length - a.length);
      return;
    }
    const entry = "pin" in through ? [through.pin] : [];
    const net = "pin" in through ? circuit.pinGate[through.pin] : through.net;
    const span = spanAt(this.arrival, "pin" in through ? circuit.fanin[through.pin] : net);
    for (const pin of entry) stepForward(circuit, delays, pin, span);
    const length = longestWith(this.remaining, net, span);
    if (!(length > -Infinity)) return;
    const way = (this.forward ??= towardsEndpoints(circuit, delays, this.remaining, this.observed));
    for (const { choices } of bestFirst(way, [{ net, ...span, length }].values())) {
      const sinks = choices.map((choice) => way.sinks[choice]);
      yield this.tail(entry.concat(sinks.slice(0, -1)), ~sinks[sinks.length - 1]);
    }
  }

  private tail(pins: readonly number[], endpoint: number): Tail {
    const { circuit, delays } = this;
    const span = spanAt(delays.endpoints, endpoint);
    for (let at = pins.length - 1; at >= 0; at--) stepBack(circuit, delays, pins[at], span);
    const net = pins.length > 0 ? circuit.fanin[pins[0]] : circuit.endpoints[endpoint];
    return {
      net,
      rise: span.rise,
      fall: span.fall,
      pins,
      endpoint,
      length: longestWith(this.arrival, net, span),
    };
  }
}
