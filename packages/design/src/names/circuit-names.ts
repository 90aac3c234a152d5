import { type Circuit, InputError, type Path, type PathFault } from "@atspeed/circuit";
import { quote } from "@atspeed/text";
import { directionAfter, type PathPoint, type Site, routeThrough } from "./route.js";

const CLOCK_PIN = /^(.+)\/(CLK\w*|CK\w*|CPN?|C|CLOCK)$/i;

/**
 * Names as a user knows them, and the way back. In a cell netlist they are `instance/PIN` and ports.
 * Elsewhere they are nets, with `net/in2` for a gate's second input and `net/D` for a flip-flop's data pin.
 */
export class CircuitNames {
  #exact?: Map<string, Site>;
  /** Null where two names differ only in what is ignored. */
  #loose?: Map<string, Site | null>;

  constructor(readonly circuit: Circuit) {}

  /** The pin or port that drives a net, or the flip-flop whose state it is. */
  net(net: number): string {
    const { cells, netNames, sourceCount } = this.circuit;
    const flipFlop = net < sourceCount ? this.#instance(net) : undefined;
    return this.#onInstance(net, cells?.netPort[net]) ?? flipFlop ?? netNames[net];
  }

  pin(pin: number): string {
    const { cells, pinGate, faninStart, netNames } = this.circuit;
    const gate = pinGate[pin];
    return this.#onInstance(gate, cells?.pinPort[pin]) ?? `${netNames[gate]}/in${pin - faninStart[gate] + 1}`;
  }

  endpoint(endpoint: number): string {
    const { cells, outputCount, outputNames, inputCount, netNames } = this.circuit;
    if (endpoint < outputCount) return outputNames[endpoint];
    const flipFlop = inputCount + endpoint - outputCount;
    return (
      this.#onInstance(flipFlop, cells?.endpointPort[endpoint]) ??
      this.#instance(flipFlop) ??
      `${netNames[flipFlop]}/D`
    );
  }

  /** From the source to the endpoint or, if there is none, to the last gate. What lies inside cells is left out. */
  path(path: Omit<Path, "endpoint"> & Partial<Path>): string[] {
    return this.points({ ...path, rising: true }).map(({ name }) => name);
  }

  /** As `path`, with directions. They are unknown from the first XOR on. */
  points({
    source,
    pins,
    endpoint,
    rising: launch,
  }: Omit<PathFault, "endpoint"> & Partial<PathFault>): PathPoint[] {
    const { cells, pinGate, fanin, faninStart, outputCount } = this.circuit;
    const isInner = (net: number): boolean =>
      !!cells && cells.netInstance[net] >= 0 && cells.netPort[net] < 0;
    let rising: boolean | undefined = launch;
    // Where a state reaches its Q or QN pin through a gate, the path starts at that pin.
    const startsAtPin = isInner(source) && pins.length > 0 && cells?.netPort[pinGate[pins[0]]] !== -1;
    const points: PathPoint[] = startsAtPin ? [] : [{ name: this.net(source), rising }];
    for (const pin of pins) {
      const gate = pinGate[pin];
      const siblings = fanin.subarray(faninStart[gate], faninStart[gate + 1]);
      const isAmbiguous = siblings.indexOf(fanin[pin]) !== siblings.lastIndexOf(fanin[pin]);
      if (cells ? cells.pinPort[pin] >= 0 : isAmbiguous) points.push({ name: this.pin(pin), rising });
      rising = directionAfter(this.circuit, gate, rising);
      if (!isInner(gate)) points.push({ name: this.net(gate), rising });
    }
    if (endpoint === undefined) {
      const last = pinGate[pins[pins.length - 1]];
      return isInner(last) ? [...points, { name: this.net(last), rising }] : points;
    }

    const name = this.endpoint(endpoint);
    // A flip-flop with several data pins has been named already, by the pin that the path enters.
    const isReached =
      endpoint < outputCount
        ? points.at(-1)?.name === name
        : points.length > 1 && isInner(pinGate[pins[pins.length - 1]]);
    return isReached ? points : [...points, { name, rising }];
  }

  /**
   * What a name stands for. It takes the names above, nets, and flip-flop instances. Letter case,
   * backslashes and a leading `/` matter only where the name would be ambiguous without them.
   */
  find(name: string): Site | undefined {
    const exact = (this.#exact ??= this.#index());
    if (exact.has(name)) return exact.get(name);
    if (!this.#loose) {
      this.#loose = new Map();
      for (const [each, site] of exact)
        this.#loose.set(loosely(each), this.#loose.has(loosely(each)) ? null : site);
    }
    return exact.get(name.replace(/[\\ ]/g, "")) ?? this.#loose.get(loosely(name)) ?? undefined;
  }

  /**
   * The faults whose path passes these points in order, with these directions. Each gate or cell on the way must be
   * named, by an input or its output. The first point may be a flip-flop's clock pin. There are several faults when
   * no direction is given, or the points leave a choice of pins. Where there is none, it throws an `InputError`.
   */
  route(points: readonly PathPoint[]): PathFault[] {
    const stops = points.map((point, at) => {
      const site = this.find(point.name);
      if (site) return { point, site };
      const { net } = (at === 0 && this.find(CLOCK_PIN.exec(point.name)?.[1] ?? "")) || {};
      if (net !== undefined && net < this.circuit.sourceCount)
        return { point: { ...point, rising: undefined }, site: { net } };
      const remedy = "Check that the path belongs to this netlist; clock, reset and scan pins lie on no path";
      throw new InputError(
        `${quote(point.name)} is no pin, port or net of the logic under test`,
        remedy,
        point,
      );
    });
    return routeThrough(this.circuit, stops);
  }

  #index(): Map<string, Site> {
    const { netNames, netCount, inputCount, sourceCount, outputCount, fanin, endpoints, cells } =
      this.circuit;
    const sites = new Map<string, Site>();
    for (let pin = 0; pin < fanin.length; pin++)
      if (!cells || cells.pinPort[pin] >= 0) sites.set(this.pin(pin), { pin });
    for (let net = inputCount; net < sourceCount; net++) {
      const endpoint = outputCount + net - inputCount;
      sites.set(this.endpoint(endpoint), { endpoint });
      const instance = this.#instance(net);
      if (instance !== undefined) sites.set(instance, { net, endpoint });
    }
    for (let net = 0; net < netCount; net++) {
      for (const name of [netNames[net], this.net(net)])
        sites.set(name, { ...sites.get(name), net, pin: undefined });
    }
    for (let endpoint = 0; endpoint < outputCount; endpoint++) {
      const name = this.endpoint(endpoint);
      sites.set(name, { net: sites.get(name)?.net ?? endpoints[endpoint], endpoint });
    }
    return sites;
  }

  #instance(net: number): string | undefined {
    const { cells } = this.circuit;
    return cells?.instanceNames[cells.netInstance[net]];
  }

  #onInstance(net: number, port = -1): string | undefined {
    return port < 0 ? undefined : `${this.#instance(net)}/${this.circuit.cells?.portNames[port]}`;
  }
}

function loosely(name: string): string {
  return name.replace(/[\\ ]|^\//g, "").toLowerCase();
}
