// The paths of a circuit as a graph. A state is a net with the value on which a transition ends there, `2 * net + value`.
// A step leads from a state through a pin to another, or ends the path at a launch or an endpoint. There is one way
// towards the sources and one towards the endpoints, and each lists a state's steps by the length that they can reach.
import {
  type Delays,
  IntList,
  inversion,
  type Logic,
  mixesDirections,
  type PathException,
  type RiseFall,
} from "@atspeed/circuit";
import { PathLengths, withoutExcepted } from "@atspeed/pathsets";

/** The target of a step that ends the path. */
export const END = -1;

export interface Way {
  readonly isForward: boolean;
  /** The steps of a state run from `first[state]` up to `first[state + 1]`. */
  readonly first: Int32Array;
  readonly targets: Int32Array;
  /** What the step takes: a pin or an endpoint by its site, or a launch, numbered after those by its state. */
  readonly sites: Int32Array;
  readonly delays: Float64Array;
  /** The step's delay and the longest way on from its target, if nothing were in the way. */
  readonly reaches: Float64Array;
}

type Step = [target: number, site: number, delay: number];

export function timeOf({ rise, fall }: RiseFall, at: number, value: number): number {
  return value ? rise[at] : fall[at];
}

export class PathGraph {
  /** Minus infinity where a site is enough to except a path, and at unobserved endpoints. */
  readonly delays: Delays;
  readonly back: Way;
  readonly forward: Way;
  /** Sites number the nets, the pins, the endpoints, and then the launches. */
  readonly firstEndpoint: number;
  readonly firstLaunch: number;
  private readonly lengths: PathLengths;

  constructor(
    readonly circuit: Logic,
    delays: Delays,
    observed: Uint8Array,
    readonly exceptions: readonly PathException[] = [],
  ) {
    const { netCount, fanin, endpoints } = circuit;
    this.firstEndpoint = netCount + fanin.length;
    this.firstLaunch = this.firstEndpoint + endpoints.length;

    const unobserved = Int32Array.from(
      [...endpoints.keys()].flatMap((at) => (observed[at] ? [] : this.firstEndpoint + at)),
    );
    this.delays = withoutExcepted(circuit, delays, [...exceptions, { stages: [unobserved] }]);
    this.lengths = new PathLengths(circuit, this.delays);

    const endpointsOn = new Map<number, number[]>();
    endpoints.forEach(
      (net, endpoint) => endpointsOn.get(net)?.push(endpoint) ?? endpointsOn.set(net, [endpoint]),
    );
    this.back = this.way(false, (net, value) => this.stepsBack(net, value));
    this.forward = this.way(true, (net, value) => this.stepsForward(net, value, endpointsOn.get(net) ?? []));
  }

  /** The longest way from a source to a state. */
  before(state: number): number {
    return timeOf(this.lengths.arrival, state >> 1, state & 1);
  }

  /** The longest way from a state to an endpoint. */
  after(state: number): number {
    return timeOf(this.lengths.remaining, state >> 1, state & 1);
  }

  /** The values on one side of a gate that go with a value on the other. */
  valuesAcross(gate: number, value: number): number[] {
    return mixesDirections(this.circuit, gate) ? [0, 1] : [value ^ inversion(this.circuit.kind[gate])];
  }

  private stepsBack(net: number, value: number): Step[] {
    const { netCount, sourceCount, faninStart, fanin } = this.circuit;
    if (net < sourceCount)
      return [[END, this.firstLaunch + 2 * net + value, timeOf(this.delays.sources, net, value)]];

    const steps: Step[] = [];
    for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) {
      for (const earlier of this.valuesAcross(net, value))
        steps.push([2 * fanin[pin] + earlier, netCount + pin, timeOf(this.delays.pins, pin, value)]);
    }
    return steps;
  }

  private stepsForward(net: number, value: number, endpoints: readonly number[]): Step[] {
    const { netCount, fanoutStart, fanout, pinGate } = this.circuit;
    const steps = endpoints.map((at): Step => [
      END,
      this.firstEndpoint + at,
      timeOf(this.delays.endpoints, at, value),
    ]);

    for (let at = fanoutStart[net]; at < fanoutStart[net + 1]; at++) {
      const pin = fanout[at];
      for (const later of this.valuesAcross(pinGate[pin], value))
        steps.push([2 * pinGate[pin] + later, netCount + pin, timeOf(this.delays.pins, pin, later)]);
    }
    return steps;
  }

  private way(isForward: boolean, stepsFrom: (net: number, value: number) => Step[]): Way {
    const first = new Int32Array(2 * this.circuit.netCount + 1);
    const [targets, sites] = [new IntList(), new IntList()];
    const [delays, reaches]: number[][] = [[], []];
    const reachOf = ([target, , delay]: Step): number =>
      target === END ? delay : delay + (isForward ? this.after(target) : this.before(target));

    for (let state = 0; state < first.length - 1; state++) {
      const steps = stepsFrom(state >> 1, state & 1).filter((step) => reachOf(step) > -Infinity);
      for (const step of steps.sort((a, b) => reachOf(b) - reachOf(a))) {
        targets.push(step[0]);
        sites.push(step[1]);
        delays.push(step[2]);
        reaches.push(reachOf(step));
      }
      first[state + 1] = targets.length;
    }
    return {
      isForward,
      first,
      targets: targets.items,
      sites: sites.items,
      delays: Float64Array.from(delays),
      reaches: Float64Array.from(reaches),
    };
  }
}
