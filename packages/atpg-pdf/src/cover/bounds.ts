// What is proved of the longest testable path through each site. A path through a net also crosses one of its sinks, and
// one of its gate's pins, so a bound that a search has proved at one site tightens those around it.
import { type Delays, inversion, type Logic, mixesDirections } from "@atspeed/circuit";
import { PathLengths } from "@atspeed/pathsets";
import { EITHER } from "../conditions.js";
import { timeOf } from "../longest/path-graph.js";
import { endingOf, type Goal, siteOf } from "./goals.js";

export class Bounds {
  /** By goal. Minus infinity where no testable path is left. */
  private readonly lengths: Float64Array;

  /** They start as the longest paths, testable or not. */
  constructor(
    private readonly circuit: Logic,
    delays: Delays,
    observed: Uint8Array,
  ) {
    const { netCount, kind, fanin, pinGate, endpoints } = circuit;
    const { arrival, remaining } = new PathLengths(circuit, delays, observed);
    this.lengths = new Float64Array(3 * (netCount + fanin.length + endpoints.length));

    const start = (site: number, net: number, onward: (value: number) => number): void => {
      const [fall, rise] = [timeOf(arrival, net, 0) + onward(0), timeOf(arrival, net, 1) + onward(1)];
      this.lengths.set([fall, rise, Math.max(fall, rise)], 3 * site);
    };
    for (let net = 0; net < netCount; net++) start(net, net, (value) => timeOf(remaining, net, value));
    fanin.forEach((net, pin) => {
      const gate = pinGate[pin];
      const after = (value: number): number =>
        timeOf(delays.pins, pin, value) + timeOf(remaining, gate, value);
      start(netCount + pin, net, (value) =>
        mixesDirections(circuit, gate) ? Math.max(after(0), after(1)) : after(value ^ inversion(kind[gate])),
      );
    });
    endpoints.forEach((net, at) =>
      start(netCount + fanin.length + at, net, (value) =>
        observed[at] ? timeOf(delays.endpoints, at, value) : -Infinity,
      ),
    );
  }

  of(goal: Goal): number {
    return endingOf(goal) === EITHER
      ? this.lengths[goal]
      : Math.min(this.lengths[goal], this.lengths[3 * siteOf(goal) + EITHER]);
  }

  lower(goal: Goal, bound: number): void {
    this.lengths[goal] = Math.min(this.lengths[goal], bound);
  }

  /** Passes the bounds for either direction on to the sites around them. */
  spread(): void {
    const { netCount, firstGate, faninStart, fanin, endpoints } = this.circuit;
    const { lengths } = this;
    const at = (site: number): Goal => 3 * site + EITHER;
    const bySinks = new Float64Array(netCount).fill(-Infinity);
    endpoints.forEach(
      (net, endpoint) =>
        (bySinks[net] = Math.max(bySinks[net], lengths[at(netCount + fanin.length + endpoint)])),
    );

    for (let net = netCount - 1; net >= 0; net--) {
      this.lower(at(net), bySinks[net]);
      for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) {
        this.lower(at(netCount + pin), lengths[at(net)]);
        bySinks[fanin[pin]] = Math.max(bySinks[fanin[pin]], lengths[at(netCount + pin)]);
      }
    }

    for (let gate = firstGate; gate < netCount; gate++) {
      let byPins = -Infinity;
      for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
        this.lower(at(netCount + pin), lengths[at(fanin[pin])]);
        byPins = Math.max(byPins, lengths[at(netCount + pin)]);
      }
      this.lower(at(gate), byPins);
    }
    endpoints.forEach((net, endpoint) =>
      this.lower(at(netCount + fanin.length + endpoint), lengths[at(net)]),
    );
  }
}
