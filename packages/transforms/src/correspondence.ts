// Walks two circuits in step, from like-named endpoints back to the sources, passing over buffers and inverters.
// The correspondence is read from the circuits alone, so it also checks the transform that made one of the other.
import type { Circuit, PathFault } from "@atspeed/circuit";
import { Zdd } from "@atspeed/dd";
import { PathSet, PathVariables } from "@atspeed/pathsets";
import { inputsOf, isJunction } from "./gates.js";
import { matchPorts, type PortMap } from "./ports.js";
import { type CircuitShapes, Shapes } from "./shapes.js";

/** A node of a set's diagram, and the net of the other circuit at which its partial paths should end. */
type Place = readonly [node: number, net: number];

/**
 * A one-to-one map from path delay faults of one circuit to those of another with the same ports. It covers all
 * faults of both if De Morgan and re-substitution lead from one to the other, and otherwise those that it can.
 */
export class PathCorrespondence {
  readonly #ports: PortMap;
  #knownShapes: readonly [from: CircuitShapes, to: CircuitShapes] | undefined;

  constructor(
    readonly from: Circuit,
    readonly to: Circuit,
  ) {
    this.#ports = matchPorts(from, to);
  }

  inverse(): PathCorrespondence {
    return new PathCorrespondence(this.to, this.from);
  }

  /**
   * The endpoints of `from` whose logic differs by more than De Morgan and re-substitution. If there are none, every
   * pair tests corresponding faults alike in the two circuits.
   */
  reshapedEndpoints(): number[] {
    const [own, other] = this.#shapes;
    const isAlike = (endpoint: number): boolean =>
      own.nets[this.from.endpoints[endpoint]] ===
      other.nets[this.to.endpoints[this.#ports.endpoints[endpoint]]];
    return [...this.from.endpoints.keys()].filter((endpoint) => !isAlike(endpoint));
  }

  /** A vector of `from` in the order of the sources of `to`. */
  vector(vector: Uint8Array): Uint8Array {
    const moved = new Uint8Array(vector.length);
    this.#ports.sources.forEach((source, at) => (moved[source] = vector[at]));
    return moved;
  }

  fault({ source, pins, endpoint, rising }: PathFault): PathFault | undefined {
    const { from, to } = this;
    const mapped = { source: this.#ports.sources[source], endpoint: this.#ports.endpoints[endpoint], rising };
    const choices = pins.filter((pin) => isJunction(from, from.pinGate[pin]));
    const route: number[] = [];
    let net = to.endpoints[mapped.endpoint];
    while (net >= to.firstGate) {
      const pin = isJunction(to, net) ? this.#matchPin(choices.pop(), net) : to.faninStart[net];
      if (pin === undefined) return undefined;
      route.push(pin);
      net = to.fanin[pin];
    }
    return net === mapped.source && choices.length === 0 ? { ...mapped, pins: route.reverse() } : undefined;
  }

  /** The counterparts of a set of faults, computed on its diagram without listing them. */
  set(faults: PathSet): PathSet {
    const { to } = this;
    const zdd = new Zdd();
    const root = zdd.import(faults.data);
    const [old, fresh] = [new PathVariables(this.from), new PathVariables(to)];
    /** The fresh variable for an old one, if the path can go on that way from the net. */
    const translate = (variable: number, net: number): number | undefined => {
      if (variable >= old.firstEndpoint)
        return fresh.endpoint(this.#ports.endpoints[variable - old.firstEndpoint]);
      if (variable < old.firstPin)
        return this.#ports.sources[old.net(variable)] === net
          ? fresh.source(net, variable % 2 === 1)
          : undefined;
      const pin = this.#matchPin(variable - old.firstPin, net);
      return pin === undefined ? undefined : fresh.pin(pin);
    };
    const keyOf = ([node, net]: Place): number => node * to.netCount + net;
    const results = new Map<number, number>();
    const resultAt = (place: Place): number | undefined =>
      place[0] <= Zdd.UNIT ? place[0] : results.get(keyOf(place));

    const start: Place = [root, 0];
    const pending = [start];
    for (let place = pending.at(-1); place; place = pending.at(-1)) {
      if (resultAt(place) !== undefined) {
        pending.pop();
        continue;
      }
      const branches: { variable: number; next: Place }[] = [];
      for (let node = place[0]; node !== Zdd.EMPTY; node = zdd.low(node)) {
        const variable = translate(zdd.variable(node), place[1]);
        if (variable !== undefined)
          branches.push({ variable, next: [zdd.high(node), this.#pastBuffers(fresh.net(variable))] });
      }
      const waiting = branches.filter(({ next }) => resultAt(next) === undefined);
      for (const { next } of waiting) pending.push(next);
      if (waiting.length > 0) continue;
      branches.sort((a, b) => a.variable - b.variable);
      const join = (low: number, { variable, next }: (typeof branches)[number]): number =>
        zdd.node(variable, low, resultAt(next)!);
      results.set(keyOf(place), branches.reduce<number>(join, Zdd.EMPTY));
    }
    return PathSet.fromZdd(to, zdd, resultAt(start)!);
  }

  get #shapes(): readonly [from: CircuitShapes, to: CircuitShapes] {
    if (this.#knownShapes) return this.#knownShapes;
    const shapes = new Shapes();
    return (this.#knownShapes = [shapes.of(this.from), shapes.of(this.to)]);
  }

  #pastBuffers(given: number): number {
    const { firstGate, fanin, faninStart } = this.to;
    let net = given;
    while (net >= firstGate && !isJunction(this.to, net)) net = fanin[faninStart[net]];
    return net;
  }

  /** The pin of `gate` for a pin of `from`. Pins of equal shape pair off in order, and then those that are left. */
  #matchPin(pin: number | undefined, gate: number): number | undefined {
    const { from, to } = this;
    if (pin === undefined) return undefined;
    const width = inputsOf(to, gate).length;
    if (inputsOf(from, from.pinGate[pin]).length !== width) return undefined;
    const [first, firstOther] = [from.faninStart[from.pinGate[pin]], to.faninStart[gate]];
    const own = this.#shapes[0].pins.subarray(first, first + width);
    const free = this.#shapes[1].pins.slice(firstOther, firstOther + width);
    const matches = own.map((shape) => take(free, free.indexOf(shape)));
    const complete = matches.map((match) =>
      match >= 0
        ? match
        : take(
            free,
            free.findIndex((shape) => shape >= 0),
          ),
    );
    return firstOther + complete[pin - first];
  }
}

function take(free: Int32Array, index: number): number {
  if (index >= 0) free[index] = -1;
  return index;
}
