// The longest sensitised path through each net, for 32 pairs at a time. Only the pairs that carry a transition through a
// pin cost anything there.
import type { Delays, Logic, Pair, PathFault, Sensitization } from "@atspeed/circuit";
import { LANES, lowestLane, PathLanes, Simulator, WORDS } from "@atspeed/logic-sim";

/** Pairs that are measured together. */
const WIDTH = 32;

/** Sites number the nets, the pins, then the endpoints. */
export class SensitisedPaths {
  /** Per net: the lanes in which a sensitised path reaches it, and those in which that goes on to an endpoint. */
  private readonly reached: Int32Array;
  private readonly live: Int32Array;
  /** At `WIDTH * net + lane`. */
  private readonly arrival: Float64Array;
  private readonly remaining: Float64Array;
  /** Per net, the lanes in which it ends on 1, and those in which it has changed from the other value. */
  private readonly ones: Int32Array;
  private readonly changed: Int32Array;
  /** Per pin the lanes that pass it, and per endpoint those that compare it. */
  private readonly passing: Int32Array;
  private readonly compared: Int32Array;
  private readonly simulator: Simulator;
  private readonly lanes: PathLanes;

  constructor(
    private readonly circuit: Logic,
    private readonly delays: Delays,
    private readonly observed: Uint8Array,
    private readonly sensitization: Sensitization,
  ) {
    const { netCount, fanin, endpoints } = circuit;
    [this.reached, this.live, this.ones, this.changed] = [0, 1, 2, 3].map(() => new Int32Array(netCount));
    [this.arrival, this.remaining] = [0, 1].map(() => new Float64Array(WIDTH * netCount));
    this.passing = new Int32Array(fanin.length);
    this.compared = new Int32Array(endpoints.length);
    this.simulator = new Simulator(circuit);
    this.lanes = new PathLanes(circuit, LANES);
  }

  /** Yields the index of every 32nd pair. Until the next, `lanesThrough` and `lengthThrough` speak of those from it on. */
  *measure(pairs: readonly Pair[], masks?: readonly Int32Array[]): Generator<number, void> {
    for (let first = 0; first < pairs.length; first += WIDTH) {
      const word = (first % LANES) / WIDTH;
      if (word === 0) {
        this.simulator.load(pairs, first);
        this.lanes.load(pairs, first, this.sensitization);
      }

      this.compared.set(Int32Array.from(this.observed, (isObserved) => -isObserved));
      masks?.slice(first, first + WIDTH).forEach((mask, lane) => {
        for (const endpoint of mask) this.compared[endpoint] &= ~(1 << lane);
      });
      this.launch(word);
      this.goForward(word);
      this.goBack();
      yield first;
    }
  }

  /** The lanes in which a sensitised path crosses a site, and its net changes to this value if one is given. */
  lanesThrough(site: number, value?: number): number {
    const { netCount, fanin, pinGate, endpoints } = this.circuit;
    const [pin, endpoint] = [site - netCount, site - netCount - fanin.length];
    const net = pin < 0 ? site : endpoint < 0 ? fanin[pin] : endpoints[endpoint];
    const onward =
      pin < 0 ? -1 : endpoint < 0 ? this.passing[pin] & this.live[pinGate[pin]] : this.compared[endpoint];
    return (
      this.live[net] &
      onward &
      (value === undefined ? -1 : this.changed[net] & (value ? this.ones[net] : ~this.ones[net]))
    );
  }

  /** In one of those lanes. */
  lengthThrough(site: number, lane: number): number {
    const { netCount, fanin, pinGate, endpoints } = this.circuit;
    const { arrival, remaining, delays } = this;
    const [pin, endpoint] = [site - netCount, site - netCount - fanin.length];
    if (pin < 0) return arrival[WIDTH * site + lane] + remaining[WIDTH * site + lane];

    const last = endpoint < 0 ? pinGate[pin] : endpoints[endpoint];
    const direction = (this.ones[last] >> lane) & 1 ? "rise" : "fall";
    if (endpoint >= 0) return arrival[WIDTH * last + lane] + delays.endpoints[direction][endpoint];
    return arrival[WIDTH * fanin[pin] + lane] + delays.pins[direction][pin] + remaining[WIDTH * last + lane];
  }

  /** The path of that length. */
  pathThrough(site: number, lane: number): PathFault {
    const { netCount, sourceCount, faninStart, fanin, pinGate, endpoints } = this.circuit;
    const firstEndpoint = netCount + fanin.length;
    const pins = site >= netCount && site < firstEndpoint ? [site - netCount] : [];
    let source =
      site < netCount ? site : site < firstEndpoint ? fanin[pins[0]] : endpoints[site - firstEndpoint];

    let last = site;
    while (last < firstEndpoint) {
      last = this.longestOf(this.sinksOf(last < netCount ? last : pinGate[last - netCount]), lane);
      if (last < firstEndpoint) pins.push(last - netCount);
    }

    const before: number[] = [];
    while (source >= sourceCount) {
      const sites: number[] = [];
      for (let pin = faninStart[source]; pin < faninStart[source + 1]; pin++) sites.push(netCount + pin);
      before.push(this.longestOf(sites, lane) - netCount);
      source = fanin[before[before.length - 1]];
    }
    const rising = ((this.ones[source] >> lane) & 1) === 1;
    return { source, pins: before.reverse().concat(pins), endpoint: last - firstEndpoint, rising };
  }

  private sinksOf(net: number): number[] {
    const { netCount, fanin, fanoutStart, fanout, endpoints, endpointsOn } = this.circuit;
    const sites: number[] = [];
    for (let at = fanoutStart[net]; at < fanoutStart[net + 1]; at++) sites.push(netCount + fanout[at]);
    for (let left = endpointsOn[net], endpoint = -1; left > 0; left--) {
      endpoint = endpoints.indexOf(net, endpoint + 1);
      sites.push(netCount + fanin.length + endpoint);
    }
    return sites;
  }

  private longestOf(sites: readonly number[], lane: number): number {
    let [best, longest] = [-1, -Infinity];
    for (const site of sites) {
      if (((this.lanesThrough(site) >> lane) & 1) === 0) continue;
      const length = this.lengthThrough(site, lane);
      if (best < 0 || length > longest) [best, longest] = [site, length];
    }
    return best;
  }

  private launch(word: number): void {
    const { netCount, sourceCount } = this.circuit;
    const { rows, stride } = this.lanes;
    const { rise, fall } = this.delays.sources;
    const [first, second] = [this.simulator.values("v1"), this.simulator.values("v2")];
    for (let net = 0, at = word; net < netCount; net++, at += 2 * WORDS) {
      this.ones[net] = second[at + WORDS];
      this.changed[net] = (first[at] & second[at + WORDS]) | (first[at + WORDS] & second[at]);
    }

    this.reached.fill(0);
    for (let source = 0; source < sourceCount; source++) {
      const rises = rows[(2 * source + 1) * stride + word];
      const lanes = rises | rows[2 * source * stride + word];
      raise(this.arrival, this.reached, source, lanes, NO_TIMES, 0, rises, rise[source], fall[source]);
    }
  }

  private goForward(word: number): void {
    const { fanin, pinGate } = this.circuit;
    const { rows, rowOf, stride } = this.lanes;
    const { rise, fall } = this.delays.pins;
    const { arrival, reached, ones, passing } = this;

    for (let pin = 0; pin < fanin.length; pin++) {
      const gate = pinGate[pin];
      const lanes = (passing[pin] =
        reached[fanin[pin]] & (rowOf[pin] < 0 ? -1 : rows[rowOf[pin] * stride + word]));
      if (lanes !== 0)
        raise(arrival, reached, gate, lanes, arrival, fanin[pin], ones[gate], rise[pin], fall[pin]);
    }
  }

  private goBack(): void {
    const { fanin, pinGate, endpoints } = this.circuit;
    const { remaining, reached, live, ones, passing, compared } = this;
    const { pins, endpoints: ends } = this.delays;

    live.fill(0);
    endpoints.forEach((net, at) =>
      raise(
        remaining,
        live,
        net,
        reached[net] & compared[at],
        NO_TIMES,
        0,
        ones[net],
        ends.rise[at],
        ends.fall[at],
      ),
    );
    for (let pin = fanin.length - 1; pin >= 0; pin--) {
      const gate = pinGate[pin];
      const lanes = passing[pin] & live[gate];
      if (lanes !== 0)
        raise(
          remaining,
          live,
          fanin[pin],
          lanes,
          remaining,
          gate,
          ones[gate],
          pins.rise[pin],
          pins.fall[pin],
        );
    }
  }
}

const NO_TIMES = new Float64Array(WIDTH);

/** In these lanes, makes a net's time at least that of another net plus a delay. `known` marks the lanes that have one. */
function raise(
  times: Float64Array,
  known: Int32Array,
  net: number,
  lanes: number,
  otherTimes: Float64Array,
  other: number,
  risingLanes: number,
  rise: number,
  fall: number,
): void {
  const had = known[net];
  known[net] |= lanes;
  for (let left = lanes; left !== 0; left &= left - 1) {
    const lane = lowestLane(left);
    const time = otherTimes[WIDTH * other + lane] + ((risingLanes >> lane) & 1 ? rise : fall);
    if (((had >> lane) & 1) === 0 || time > times[WIDTH * net + lane]) times[WIDTH * net + lane] = time;
  }
}
