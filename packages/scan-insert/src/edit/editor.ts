import { type Cell, CONSTANT_BITS, type FlatNetlist, type Instance, supplyLevel } from "@atspeed/design";
import { input, substitute } from "@atspeed/design/logic";
import { quote } from "@atspeed/text";
import { type Catalogue, type Choice, type GateKind, GATES } from "../cells/catalogue.js";
import { Hierarchy, type Scope, type Signal } from "./hierarchy.js";

/** A leaf cell, where it is written. */
export interface Placed {
  readonly scope: Scope;
  readonly instance: Instance;
  readonly cell: Cell;
}

export interface AddedFlipFlop {
  readonly placed: Placed;
  readonly dataPin: number;
  readonly output: Signal;
}

/** Adds cells to a design and rewires pins, in whichever module they are. */
export class Editor {
  readonly hierarchy: Hierarchy;
  /** The kinds of gate that the libraries lack, and that were written as primitives. */
  readonly lacking = new Set<GateKind>();
  readonly #supplies = new Map<Scope, Map<string, readonly number[]>>();
  readonly #complements = new Map<Scope, Map<number, Signal>>();
  /** Counted per stem, so that finding a fresh name does not take longer with each. */
  readonly #serials = new Map<string, number>();

  constructor(
    flat: FlatNetlist,
    readonly catalogue: Catalogue,
  ) {
    this.hierarchy = new Hierarchy(flat);
  }

  placed(flat: FlatNetlist, index: number): Placed {
    const scope = this.hierarchy.scopeAt(flat.scopes[flat.scopeOf.items[index]].path);
    const instance = scope.module.instance(flat.localNames[index]);
    if (instance && !instance.range) return { scope, instance, cell: flat.cells[index] };

    const problem = `cannot add scan at ${quote(flat.instanceName(index))}, which is no named instance of a cell`;
    throw flat.netlist.error(
      problem,
      "Synthesise the design to library cells first",
      flat.lines.items[index],
    );
  }

  signalOfNet(flat: FlatNetlist, net: number): Signal {
    return {
      scope: this.hierarchy.scopeAt(flat.scopes[flat.netScope.items[net]].path),
      bit: flat.netBit.items[net],
    };
  }

  /** Undefined if the pin is open. */
  signalOn(placed: Placed, pin: number): Signal | undefined {
    const bit = placed.instance.bitsOn(pinOf(placed, pin)).at(0);
    return bit === undefined ? undefined : { scope: placed.scope, bit };
  }

  connect(placed: Placed, pin: number, signal: Signal): void {
    placed.instance.connect(pinOf(placed, pin), this.hierarchy.bitIn(placed.scope, signal));
  }

  constant(level: number): Signal {
    return { scope: this.hierarchy.top, bit: level };
  }

  wire(scope: Scope, stem: string): Signal {
    return { scope, bit: scope.module.addWire(this.#freshName(scope, stem)).bits[0] };
  }

  /** `purpose` goes into the names of the cell and its output. */
  gate(
    scope: Scope,
    purpose: string,
    kind: GateKind,
    inputs: readonly Signal[],
    output = this.wire(scope, `${purpose}_net`),
  ): Signal {
    const choice = this.catalogue.gate(kind);
    if (choice) {
      this.add(scope, purpose, choice, inputs, output);
      return output;
    }

    if (kind === "mux" && this.catalogue.gate("and") && this.catalogue.gate("or")) {
      const [ifZero, ifOne, select] = inputs;
      const halves = [
        [ifZero, this.complement(scope, select)],
        [ifOne, select],
      ].map((pair) => this.gate(scope, purpose, "and", pair));
      return this.gate(scope, purpose, "or", halves, output);
    }

    this.lacking.add(kind);
    const bits = inputs.map((signal) => this.hierarchy.bitIn(scope, signal));
    scope.module.drive(
      output.bit,
      substitute(GATES[kind], (index) => input(bits[index])),
    );
    return output;
  }

  add(
    scope: Scope,
    purpose: string,
    { cell, inputs, output, ties }: Choice,
    signals: readonly Signal[],
    shown: Signal,
  ): Placed {
    const connections = Object.fromEntries<number | readonly number[]>([
      ...inputs.map((pin, at) => [pin, this.hierarchy.bitIn(scope, signals[at])] as const),
      ...ties,
      [output, shown.bit],
      ...[...this.#suppliesOf(scope)].filter(([pin]) => cell.powerPins?.includes(pin)),
    ]);
    return {
      scope,
      cell,
      instance: scope.module.addInstance(cell.name, this.#freshName(scope, purpose), connections),
    };
  }

  /** Without `data`, it takes its own output. */
  flipFlop(
    scope: Scope,
    purpose: string,
    { data, clock, isFalling = false }: { data?: Signal; clock: Signal; isFalling?: boolean },
  ): AddedFlipFlop {
    const choice = this.catalogue.storage("flip-flop", isFalling);
    if (!choice)
      throw scope.module.netlist.error(
        "the test logic needs a plain flip-flop, and the libraries have none",
        "Give a library that has one with `libraries`",
      );

    const output = this.wire(scope, `${purpose}_net`);
    const edge = choice.invertedClock === isFalling ? clock : this.complement(scope, clock);
    const placed = this.add(scope, purpose, choice, [data ?? output, edge], output);
    return { placed, dataPin: choice.cell.pins.indexOf(choice.inputs[0]), output };
  }

  /** One inverter serves a whole scope. */
  complement(scope: Scope, signal: Signal): Signal {
    const bit = this.hierarchy.bitIn(scope, signal);
    const known = this.#complements.get(scope) ?? new Map<number, Signal>();
    this.#complements.set(scope, known);
    if (!known.has(bit)) known.set(bit, this.gate(scope, "scan_not", "not", [{ scope, bit }]));
    return known.get(bit)!;
  }

  /** What a pin has, except that it is at `level` while `when` is 1. An open pin is taken to be at the other level. */
  forced(scope: Scope, purpose: string, signal: Signal | undefined, when: Signal, level: number): Signal {
    if (signal?.bit === level) return signal;
    const override = level ? when : this.complement(scope, when);
    if (!signal || signal.bit < CONSTANT_BITS) return override;
    return this.gate(scope, purpose, level ? "or" : "and", [signal, override]);
  }

  /** Moves all that is on a port of the top module to a new wire, and returns that wire. */
  detach(bit: number, stem: string): Signal {
    const { top } = this.hierarchy;
    const inner = this.wire(top, stem);
    const moved = (each: number): number => (each === bit ? inner.bit : each);

    for (const instance of top.module.instances()) {
      for (const { pin, bits } of instance.connections)
        if (bits.includes(bit)) instance.connect(pin, bits.map(moved));
    }
    const touched = [...top.module.assignments()].filter(
      ({ target, source }) => target === bit || source === bit,
    );
    for (const { target, source } of top.module.unassign(touched.map(({ target }) => target)))
      top.module.assign(moved(target), moved(source));
    return inner;
  }

  #freshName({ module }: Scope, stem: string): string {
    const serial = this.#serials.get(stem) ?? 0;
    this.#serials.set(stem, serial + 1);
    return module.freshName(`${stem}_${serial}`);
  }

  /** By pin name, the supplies that the module's own cells are wired to. */
  #suppliesOf(scope: Scope): Map<string, readonly number[]> {
    let supplies = this.#supplies.get(scope);
    if (supplies) return supplies;

    supplies = new Map();
    for (const { connections } of scope.module.instances()) {
      for (const { pin, bits } of connections)
        if (
          typeof pin === "string" &&
          bits.length === 1 &&
          supplyLevel(pin) !== undefined &&
          !supplies.has(pin)
        )
          supplies.set(pin, bits);
    }
    this.#supplies.set(scope, supplies);
    return supplies;
  }
}

function pinOf({ instance, cell }: Placed, pin: number): string | number {
  return typeof instance.connections.at(0)?.pin === "number" ? pin : cell.pins[pin];
}
