import type { Delays, Logic, Path } from "@atspeed/circuit";
import { graphOf, SOURCE } from "../graph/network.js";
import { Segments } from "../graph/segments.js";

/** A net, the pins that follow it, and the endpoint that they stop at, if they do. */
export interface Run {
  readonly net: number;
  readonly pins: readonly number[];
  readonly endpoint?: number;
}

/**
 * The segments of a circuit, whose nodes are its sources, gates and observed endpoints. A path's steps are
 * labelled, in ascending order: its source, its pins, the wire to its endpoint, and the stop there.
 */
export class CircuitSegments extends Segments {
  readonly firstPin: number;
  readonly firstEndpoint: number;
  readonly firstStop: number;
  readonly labelCount: number;

  constructor(
    readonly circuit: Logic,
    observed: Uint8Array,
    size: number,
  ) {
    const { netCount, sourceCount, fanin, pinGate, endpoints } = circuit;
    const sink = netCount + endpoints.length + 1;
    const [tails, heads]: number[][] = [[], []];
    const step = (tail: number, head: number): void => {
      tails.push(tail);
      heads.push(head);
    };
    for (let source = 0; source < sourceCount; source++) step(SOURCE, source + 1);
    fanin.forEach((net, pin) => step(net + 1, pinGate[pin] + 1));
    endpoints.forEach((net, endpoint) => step(net + 1, netCount + 1 + endpoint));
    for (let endpoint = 0; endpoint < endpoints.length; endpoint++) {
      if (observed[endpoint]) step(netCount + 1 + endpoint, sink);
    }
    super(graphOf(sink + 1, tails, heads), size);
    this.firstPin = sourceCount;
    this.firstEndpoint = sourceCount + fanin.length;
    this.firstStop = this.firstEndpoint + endpoints.length;
    this.labelCount = tails.length;
  }

  /** The segments on a path. */
  on({ source, pins, endpoint }: Path): number[] {
    const steps = pins.map((pin) => this.firstPin + pin);
    // All stops lead to the sink, and a vertex that has one has no other arc, so any label finds it.
    return this.along([source].concat(steps, this.firstEndpoint + endpoint, this.firstStop));
  }

  pathOf(labels: readonly number[]): Path {
    const pins = labels.slice(1, -2).map((label) => label - this.firstPin);
    return { source: labels[0], pins, endpoint: labels[labels.length - 2] - this.firstEndpoint };
  }

  runOf(segment: number): Run {
    const { firstPin, firstEndpoint, circuit } = this;
    const [first, ...rest] = this.stepsOf(segment);
    const last = rest.at(-1) ?? first;
    const endpoint = last >= firstEndpoint ? last - firstEndpoint : undefined;
    const pins = rest.filter((label) => label < firstEndpoint).map((label) => label - firstPin);
    if (first >= firstEndpoint) return { net: circuit.endpoints[first - firstEndpoint], pins, endpoint };
    return { net: first < firstPin ? first : circuit.pinGate[first - firstPin], pins, endpoint };
  }

  /** A step's delay, as the mean of its two directions. */
  delayOf(label: number, { sources, pins, endpoints }: Delays): number {
    const { firstPin, firstEndpoint, firstStop } = this;
    if (label >= firstStop) return 0;
    const table = label < firstPin ? sources : label < firstEndpoint ? pins : endpoints;
    const index = label - (label < firstPin ? 0 : label < firstEndpoint ? firstPin : firstEndpoint);
    return (table.rise[index] + table.fall[index]) / 2;
  }
}
