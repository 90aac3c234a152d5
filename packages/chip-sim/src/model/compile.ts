import { type FlatNetlist, NONE, type State, supplyLevel } from "@atspeed/design";
import type { Formula } from "@atspeed/design/logic";
import { type Driver, driversOf, netsInOrder } from "./drivers.js";
import { Graph, type Literal, not, ONE, UNKNOWN, ZERO } from "./graph.js";
import { type Model, nextState, placeOf, rose, type Site, type StoredBit, type Wire } from "./model.js";

const NOT_BUILT = -1;

/** What a model for fault simulation is made for. */
export interface Purpose {
  /** Each gets a site for faults. */
  readonly places: Iterable<number>;
  /** The ports that have one level from the first drives on. */
  readonly held: ReadonlyMap<number, Literal>;
  /** The only ports that are looked at. */
  readonly compared: Iterable<number>;
}

export function compile(flat: FlatNetlist, purpose?: Purpose): Model {
  return new Compiler(flat, purpose?.places ?? [], purpose?.held).run();
}

class Compiler {
  readonly #graph = new Graph();
  readonly #netValues: Int32Array;
  readonly #netFloats: Int32Array;
  /** Per slot, what its cell reads there. */
  readonly #pinValues: Int32Array;
  readonly #firstState: Int32Array;
  readonly #stateVariables: Literal[] = [];
  readonly #sites = new Map<number, Site[]>();
  /** Variables, by the net that they cut and by the clock that they follow. */
  readonly #cuts = new Map<number, Literal>();
  readonly #pastClocks = new Map<Literal, Literal>();
  /** By net. */
  readonly #conflicts = new Map<number, Literal>();

  constructor(
    readonly flat: FlatNetlist,
    places: Iterable<number>,
    readonly held?: Purpose["held"],
  ) {
    this.#netValues = new Int32Array(flat.netCount).fill(NOT_BUILT);
    this.#netFloats = new Int32Array(flat.netCount);
    this.#pinValues = new Int32Array(flat.slotNet.length).fill(NOT_BUILT);
    this.#firstState = new Int32Array(flat.cells.length);
    for (const place of places) this.#sites.set(place, []);
  }

  run(): Model {
    const { flat } = this;
    const graph = this.#graph;
    const drives = flat.ports.map(() => ({ value: graph.variable(), floats: graph.variable(true) }));
    flat.cells.forEach((cell, instance) => {
      this.#firstState[instance] = this.#stateVariables.length;
      cell.states.forEach(() => this.#stateVariables.push(graph.variable()));
    });

    const drivers = driversOf(flat);
    const fromOutside = this.#fromOutside(drives, drivers);
    for (const net of netsInOrder(flat, drivers)) {
      const wires = (drivers[net] ?? []).map((driver) => this.#output(driver));
      const { value, floats } = this.#resolve(net, wires.concat(fromOutside.get(net) ?? []));
      this.#netValues[net] = value;
      this.#netFloats[net] = floats;
    }

    const states = flat.cells.flatMap((cell, instance) =>
      cell.states.map((state, index) => this.#storedBit(instance, state, index)),
    );
    const pins = flat.ports.map(({ net, direction }, port) => {
      const wire = { value: this.#netValues[net], floats: this.#netFloats[net] };
      return direction === "input" ? wire : this.#withSite(placeOf({ port }), wire);
    });
    return {
      graph,
      drives,
      pins,
      netValues: this.#netValues,
      netFloats: this.#netFloats,
      states,
      firstState: this.#firstState,
      pastClocks: [...this.#pastClocks].map(([next, variable]) => ({ variable, next })),
      loops: [...this.#cuts].map(([net, variable]) => ({ variable, next: this.#netValues[net] })),
      buses: [...this.#conflicts.keys()],
      contention: this.#firstOf([...this.#conflicts.values()]),
      sites: this.#sites,
    };
  }

  /** Per net, the tester's drivers. A supply with a usual name has its level, whatever the tester does. */
  #fromOutside(drives: readonly Wire[], drivers: readonly (Driver[] | undefined)[]): Map<number, Wire[]> {
    const wires = new Map<number, Wire[]>();
    this.flat.ports.forEach(({ name, net, direction }, port) => {
      if (direction === "output") return;
      const supply = this.flat.supplies.has(net) && !drivers[net] ? supplyLevel(name) : undefined;
      const level = supply ?? this.held?.get(port);
      const wire = level === undefined ? drives[port] : { value: level, floats: ZERO };
      const faulty = this.#withSite(placeOf({ port }), wire);
      const driver = direction === "input" ? faulty : { value: faulty.value, floats: wire.floats };
      wires.set(net, [...(wires.get(net) ?? []), driver]);
    });
    return wires;
  }

  #output({ instance, output }: Driver): Wire {
    const slot = this.flat.firstSlot.items[instance] + output.pin;
    if (this.flat.cells[instance].origin === "box")
      return this.#withSite(slot, { value: UNKNOWN, floats: UNKNOWN });

    const value = output.formula ? this.#formula(instance, output.formula) : UNKNOWN;
    const floats = output.floats ? this.#formula(instance, output.floats) : ZERO;
    return this.#withSite(slot, { value, floats });
  }

  /** A net is known if some driver surely pulls it one way, and none may pull it the other way. */
  #resolve(net: number, wires: readonly Wire[]): Wire {
    const graph = this.#graph;
    const [first = { value: UNKNOWN, floats: ONE }] = wires;
    if (wires.every(({ value, floats }) => value === first.value && floats === first.floats))
      return { value: graph.mux(first.floats, first.value, UNKNOWN), floats: first.floats };

    let [up, down, floats] = [ZERO, ZERO, ONE];
    for (const wire of wires) {
      up = graph.or(up, graph.and(not(wire.floats), wire.value));
      down = graph.or(down, graph.and(not(wire.floats), not(wire.value)));
      floats = graph.and(floats, wire.floats);
    }
    this.#conflicts.set(net, graph.surely(graph.and(up, down)));
    return { value: graph.mux(UNKNOWN, up, not(down)), floats };
  }

  #storedBit(instance: number, state: State, index: number): StoredBit {
    const graph = this.#graph;
    const variable = this.#stateVariables[this.#firstState[instance] + index];
    const isLatch = state.kind === "latch";
    const clock = state.clock ? this.#formula(instance, state.clock) : UNKNOWN;
    const data = this.#formula(instance, state.data);
    const clear = this.#formula(instance, state.clear);
    const preset = this.#formula(instance, state.preset);
    const whenBoth = state.whenBoth ?? UNKNOWN;

    const loads = isLatch ? clock : rose(graph, this.#variableFor(this.#pastClocks, clock), clock);
    const next = nextState(graph, variable, loads, { clock, data, clear, preset, whenBoth });
    return { variable, next, isLatch, clock, data, clear, preset, whenBoth };
  }

  #formula(instance: number, formula: Formula): Literal {
    if (formula.op === "constant") return formula.value;
    if (formula.op === "not") return not(this.#formula(instance, formula.operand));
    if (formula.op === "input") return this.#read(instance, formula.index);

    let result = formula.op === "and" ? ONE : ZERO;
    for (const operand of formula.operands)
      result = this.#graph[formula.op](result, this.#formula(instance, operand));
    return result;
  }

  #read(instance: number, index: number): Literal {
    const { pins, outputs } = this.flat.cells[instance];
    if (index >= pins.length) return this.#stateVariables[this.#firstState[instance] + index - pins.length];

    const slot = this.flat.firstSlot.items[instance] + index;
    if (this.#pinValues[slot] !== NOT_BUILT) return this.#pinValues[slot];

    const net = this.flat.slotNet.items[slot];
    let value = net === NONE ? UNKNOWN : this.#netValues[net];
    if (value === NOT_BUILT) value = this.#variableFor(this.#cuts, net);
    // A fault on an output that never floats is on the net already.
    if (this.#sites.has(slot) && !outputs.some(({ pin, floats }) => pin === index && !floats))
      value = this.#withSite(slot, { value, floats: ZERO }).value;
    return (this.#pinValues[slot] = value);
  }

  #withSite(place: number, wire: Wire): Wire {
    const sites = this.#sites.get(place);
    if (!sites) return wire;

    const graph = this.#graph;
    const [low, high, stuck] = [graph.variable(), graph.variable(), graph.variable(true)];
    sites.push({ input: wire.value, low, high, stuck });
    return {
      value: graph.or(graph.and(wire.value, not(low)), high),
      floats: graph.and(wire.floats, not(stuck)),
    };
  }

  #variableFor(variables: Map<number, Literal>, key: number): Literal {
    const variable = variables.get(key) ?? this.#graph.variable();
    variables.set(key, variable);
    return variable;
  }

  /** The position, from 1, of the first literal that is 1, in binary. */
  #firstOf(literals: readonly Literal[]): Literal[] {
    const graph = this.#graph;
    const bits = new Array<Literal>(32 - Math.clz32(literals.length)).fill(ZERO);
    let earlier = ZERO;
    literals.forEach((literal, index) => {
      const isFirst = graph.and(literal, not(earlier));
      earlier = graph.or(earlier, literal);
      for (let bit = 0; bit < bits.length; bit++)
        if (((index + 1) >> bit) & 1) bits[bit] = graph.or(bits[bit], isFirst);
    });
    return bits;
  }
}
