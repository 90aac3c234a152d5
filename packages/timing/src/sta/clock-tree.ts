// When each clock's edges reach each net. A launch is timed with the late delays and a capture with the early ones.
// The part of the tree that both share cannot be both, so that much is credited back to the path between them.
import { type Annotation, EDGES } from "../annotation.js";
import type { Clock, Constraints } from "../sdc/constraints.js";
import type { TimingGraph } from "./graph.js";

interface Corners {
  readonly early?: Annotation;
  readonly late?: Annotation;
}

/** One edge of a clock, on a net or at a pin. */
export interface ClockArrival {
  readonly clock: number;
  /** 0 for the clock's rise, 1 for its fall. */
  readonly edge: number;
  /** Its direction here. */
  readonly direction: number;
  /** After the edge. */
  readonly early: number;
  readonly late: number;
  /** Absent at a pin. */
  readonly net?: number;
  /** The net before, on the latest way here. */
  readonly parent?: ClockArrival;
}

export class ClockTree {
  readonly #onNet = new Map<number, ClockArrival[]>();

  /** With `isIdeal`, a clock has only the latency that the constraints give it. */
  constructor(
    private readonly graph: TimingGraph,
    private readonly constraints: Constraints,
    private readonly corners: Corners,
    private readonly isIdeal: (clock: Clock) => boolean,
  ) {
    const { clocks } = constraints;
    const starts = new Set(clocks.flatMap(({ nets }) => nets));

    // A master is defined before the clocks that are made from it.
    for (const [clock, { nets }] of clocks.entries()) {
      for (const net of nets) for (const edge of EDGES) this.#add(this.#start(clock, edge, net));
      for (const net of graph.order) {
        if (starts.has(net)) continue;
        for (const arrival of this.#throughDriver(net, clock)) this.#add(arrival);
      }
    }
  }

  on(net: number): readonly ClockArrival[] {
    return this.#onNet.get(net) ?? [];
  }

  /** The edges that make a cell take its data, each at its pin. */
  triggering(instance: number): (ClockArrival & { readonly pin: number })[] {
    const { graph } = this;
    const { earlyClock, lateClock } = this.constraints.derates;

    return graph.triggersOf(instance).flatMap(([pin, direction]) =>
      this.on(graph.flat.netOn(instance, pin))
        .filter((arrival) => arrival.direction === direction)
        .map((parent) => {
          const { early, late } = this.#cornersOf(parent.clock);
          return {
            ...parent,
            pin,
            parent,
            net: undefined,
            early: parent.early + graph.wireTo(instance, pin, direction, early, earlyClock),
            late: parent.late + graph.wireTo(instance, pin, direction, late, lateClock),
          };
        }),
    );
  }

  /** When the outside sees a clock's edges, from which input and output delays count. */
  latencyOutside(clock: number): number {
    const defined = this.constraints.clocks[clock];
    const isIdeal = this.isIdeal(defined) || defined.nets.length === 0;
    return (defined.sourceLatency ?? 0) + (isIdeal ? (defined.latency ?? 0) : 0);
  }

  #cornersOf(clock: number): Corners {
    return this.isIdeal(this.constraints.clocks[clock]) ? {} : this.corners;
  }

  #start(clock: number, edge: number, net: number): ClockArrival {
    const { graph } = this;
    const { master, sourceLatency } = this.constraints.clocks[clock];
    const latency = this.latencyOutside(clock);
    const own = { clock, edge, direction: edge, net, early: latency, late: latency };
    if (master === undefined || sourceLatency !== undefined) return own;

    const instance = graph.flat.driver[net];
    const triggers = graph.isFlipFlop(instance) ? graph.triggersOf(instance) : [];
    const divided = triggers.flatMap(([pin, before]) =>
      this.on(graph.flat.netOn(instance, pin))
        .filter((parent) => parent.clock === master && parent.direction === before)
        .map((parent) => this.#across(parent, pin, net, edge, clock)),
    );
    const made = [...divided, ...this.#throughDriver(net, master)].find(
      ({ direction }) => direction === edge,
    );
    return made
      ? { ...own, parent: made.parent, early: made.early + latency, late: made.late + latency }
      : own;
  }

  #throughDriver(net: number, clock: number): ClockArrival[] {
    const { graph } = this;
    const arrivals: ClockArrival[] = [];
    for (const [pin, sense] of graph.arcsTo(net)) {
      for (const parent of this.on(graph.flat.netOn(graph.flat.driver[net], pin))) {
        for (const after of parent.clock === clock ? EDGES : [])
          if (sense & (1 << (parent.direction ^ after)))
            arrivals.push(this.#across(parent, pin, net, after, clock));
      }
    }
    return arrivals;
  }

  #across(parent: ClockArrival, pin: number, net: number, direction: number, clock: number): ClockArrival {
    const { graph } = this;
    const { earlyClock, lateClock } = this.constraints.derates;
    const { early, late } = this.#cornersOf(clock);
    return {
      clock,
      edge: parent.edge,
      direction,
      net,
      parent,
      early: parent.early + graph.delayTo(net, pin, parent.direction, direction, early, earlyClock),
      late: parent.late + graph.delayTo(net, pin, parent.direction, direction, late, lateClock),
    };
  }

  #add(arrival: ClockArrival): void {
    const { net, clock, edge, direction } = arrival;
    const others = this.on(net!);
    const same = others.find(
      (other) => other.clock === clock && other.edge === edge && other.direction === direction,
    );
    const later = same && same.late > arrival.late ? same : arrival;
    const merged = { ...later, early: Math.min(arrival.early, same?.early ?? Infinity) };
    this.#onNet.set(net!, [...others.filter((other) => other !== same), merged]);
  }
}

/** The difference between late and early on the last net that two arrivals share. */
export function sharedPessimism(launch: ClockArrival | undefined, capture: ClockArrival | undefined): number {
  const spread = ({ early, late }: ClockArrival): number => late - early;
  for (let one = launch; one; one = one.parent) {
    for (let other = capture; other; other = other.parent)
      if (one.net !== undefined && one.net === other.net) return Math.min(spread(one), spread(other));
  }
  return 0;
}
