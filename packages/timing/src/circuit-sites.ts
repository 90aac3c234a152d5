// From the places that constraints name to those of the circuit: its nets, then its pins, then its endpoints.
import type { CellMap, Circuit } from "@atspeed/circuit";
import type { FlatNetlist } from "@atspeed/design";
import { clockPinsOf } from "./sta/cell-arcs.js";
import { END, portSite, START } from "./sta/sites.js";

export class CircuitSites {
  /** Per source and per endpoint, its port in the flat netlist, or else -1. */
  readonly sourcePorts: number[];
  readonly endpointPorts: number[];
  readonly #atSite = new Map<number, number[]>();

  constructor(
    readonly circuit: Circuit,
    private readonly cells: CellMap,
    private readonly flat: FlatNetlist,
    private readonly instances: Int32Array,
  ) {
    const { netCount, inputCount, sourceCount, outputCount, netNames, outputNames, pinGate, endpoints } =
      circuit;
    const ports = new Map(flat.ports.map(({ name }, port) => [name, port]));
    const portOf = (name: string | undefined): number => ports.get(name ?? "") ?? -1;
    this.sourcePorts = netNames
      .slice(0, sourceCount)
      .map((name, net) => (net < inputCount ? portOf(name) : -1));
    this.endpointPorts = Array.from(endpoints, (_, endpoint) => portOf(outputNames[endpoint]));

    for (let net = 0; net < netCount; net++) this.add(this.slotOf(net, cells.netPort[net]), net);
    pinGate.forEach((gate, pin) => this.add(this.slotOf(gate, cells.pinPort[pin]), netCount + pin));
    this.sourcePorts.forEach((port, net) => port >= 0 && this.add(portSite(flat, port, START), net));
    this.endpointPorts.forEach(
      (port, at) => port >= 0 && this.add(portSite(flat, port, END), this.endpointSite(at)),
    );

    for (let net = inputCount; net < sourceCount; net++) {
      const [instance, endpoint] = [this.instanceOf(net), outputCount + net - inputCount];
      this.add(this.slotOf(net, cells.endpointPort[endpoint]), this.endpointSite(endpoint));
      for (const pin of instance < 0 ? [] : clockPinsOf(flat.cells[instance]))
        this.add(flat.firstSlot.items[instance] + pin, net);
    }
  }

  /** Makes a site of the netlist stand for one of the circuit too. */
  add(site: number, inCircuit: number): void {
    if (site >= 0 && !this.#atSite.get(site)?.push(inCircuit)) this.#atSite.set(site, [inCircuit]);
  }

  of(sites: Iterable<number>): Int32Array {
    return Int32Array.from([...sites].flatMap((site) => this.#atSite.get(site) ?? []));
  }

  endpointSite(endpoint: number): number {
    return this.circuit.netCount + this.circuit.fanin.length + endpoint;
  }

  /** The instance of the flat netlist that drives a net of the circuit, or -1. */
  instanceOf(net: number): number {
    return this.instances[this.cells.netInstance[net]] ?? -1;
  }

  /** That of a port of the net's instance, or -1. */
  slotOf(net: number, port: number): number {
    const instance = this.instanceOf(net);
    const pin =
      port < 0 || instance < 0 ? -1 : this.flat.cells[instance].pins.indexOf(this.cells.portNames[port]);
    return pin < 0 ? -1 : this.flat.firstSlot.items[instance] + pin;
  }
}
