import { type InputError, IntList } from "@atspeed/circuit";
import { quote } from "@atspeed/text";
import { FLOATING_SOURCE, gateCell, SOURCES } from "../cells/primitives.js";
import type { Formula } from "../logic/formula.js";
import { gatesOf } from "../logic/gates.js";
import { CONSTANT_BITS, FLOATING_BIT, type Range, type Signal, widthOf } from "./bits.js";
import { Instance } from "./instance.js";
import { InstanceTable, Standing } from "./instance-table.js";
import type { NetlistScope } from "./scope.js";
import { type Bus, type Wire, WireTable } from "./wire-table.js";

export interface Port {
  readonly name: string;
  readonly direction: "input" | "output" | "inout";
  readonly bits: readonly number[];
  readonly range?: Range;
  readonly line: number;
}

/** One bit of a plain `assign`. The source may be a constant. */
export interface Assignment {
  readonly target: number;
  readonly source: number;
}

/** The Verilog of a module that is not wires and instances, and is written back as it stood. */
export interface ModuleText {
  /** Between the module before it and its keyword: comments, directives, primitives and its own attributes. */
  before?: string;
  /** For the last module, the rest of the file. */
  after?: string;
  /** Of its header. */
  parameters?: string;
  /** `assign`s with logic, `always` and `specify` blocks, parameters. */
  readonly statements: string[];
  /** All of a module that has a `failure`. */
  whole?: string;
  /** Why the module cannot be written back. */
  obstacle?: InputError;
}

/** Ports, wires, instances and plain assignments. */
export class Module {
  /** In the order of the header. */
  readonly ports: Port[] = [];
  readonly text: ModuleText = { statements: [] };
  /** Why it cannot be used. That matters only if something instantiates it. */
  failure?: InputError;
  /** @internal After a failure, the names in its text: it may instantiate any of them. */
  mentions?: ReadonlySet<string>;
  /** @internal */
  markedTop = false;
  /** @internal A primitive, the model of a cell, or from an included file: it is the top only if no other can be. */
  isSupport = false;
  /** @internal Its file says that it has no content, as BLIF's `.blackbox` does. */
  isBlackBox = false;
  /** @internal Its header lists no port, as that of a testbench does. */
  isPortless = false;
  /** @internal It has the ports of the `dff` in the ISCAS netlists, and is empty or made of transistors. */
  isIscasDff = false;
  /** @internal The module of which it is a copy with other parameters. */
  copyOf?: Module;
  /** @internal Other copies of it are used, and it is not. */
  isTemplate = false;
  /** @internal Of a switch that weakens what it passes, and is read as a wire. */
  resistorLine?: number;
  /** @internal The stores below the methods, for readers and for `flatten`. */
  readonly wireTable: WireTable;
  /** @internal */
  readonly instanceTable = new InstanceTable();
  /** @internal Bits that are one net, in threes: target, source and `Standing`. */
  readonly joins = new IntList();

  /** @internal */
  constructor(
    readonly netlist: NetlistScope,
    readonly name: string,
    readonly line: number,
  ) {
    this.wireTable = new WireTable(netlist, name);
  }

  /** Per bit, its name or its bus. */
  get bits(): readonly (string | Bus)[] {
    return this.wireTable.owners;
  }

  bitName(bit: number): string {
    return this.wireTable.bitName(bit);
  }

  /** Throws if the module has no such wire. */
  bitsOf(signal: Signal): number[] {
    return this.wireTable.bitsOf(signal);
  }

  port(name: string): Port | undefined {
    return this.ports.find((port) => port.name === name);
  }

  wire(name: string): Wire | undefined {
    const found = this.wireTable.find(name);
    return found === undefined
      ? undefined
      : this.wireTable.wireOf(typeof found === "number" ? found : found.first);
  }

  instance(name: string): Instance | undefined {
    const id = this.instanceTable.find(name);
    return this.#isInstance(id) ? new Instance(this.instanceTable, this.wireTable, id) : undefined;
  }

  /** Wires and buses, those of ports included. */
  *wires(): Generator<Wire> {
    for (let bit = CONSTANT_BITS, end = this.bits.length; bit < end;) {
      const wire = this.wireTable.wireOf(bit);
      if (!this.wireTable.isInner(bit)) yield wire;
      bit += wire.bits.length;
    }
  }

  /** Those that are added during the walk are not visited. */
  *instances(): Generator<Instance> {
    for (let id = 0, end = this.instanceTable.length; id < end; id++)
      if (this.#isInstance(id)) yield new Instance(this.instanceTable, this.wireTable, id);
  }

  /** Those of wires, and then those of constants. */
  *assignments(): Generator<Assignment> {
    for (let at = 0, end = this.joins.length; at < end; at += 3) {
      const [target, source, standing] = this.joins.items.subarray(at, at + 3);
      if (standing === Standing.Editable) yield { target, source };
    }
    for (let id = 0, end = this.instanceTable.length; id < end; id++) {
      const assignment = this.#constantAssignment(id);
      if (assignment) yield assignment;
    }
  }

  /** The name itself if no port, wire or instance has it, and otherwise the name with a number. */
  freshName(wanted: string): string {
    let name = wanted;
    for (let suffix = 1; this.#isTaken(name); suffix++) name = `${wanted}_${suffix}`;
    return name;
  }

  /** With a range, a bus. */
  addWire(name: string, range?: Range): Wire {
    if (range && !(Number.isSafeInteger(range.left) && Number.isSafeInteger(range.right)))
      throw this.netlist.error(
        `the range of ${quote(name)} is not two whole numbers`,
        "Give { left, right }",
      );
    if (range) this.netlist.claimBits(widthOf(range));

    return this.wireTable.wireOf(this.wireTable.add(this.#newName(name), range));
  }

  /** Adds a wire or bus, and a port for it at the end of the header. */
  addPort(name: string, direction: Port["direction"], range?: Range): Port {
    if (!["input", "output", "inout"].includes(direction))
      throw this.netlist.error(`${quote(direction)} is no direction`, "Give input, output or inout");

    const wire = this.addWire(name, range);
    const port = { name, direction, bits: wire.bits, range: wire.range, line: 0 };
    this.ports.push(port);
    return port;
  }

  /** Adds an instance of a cell or module, with signals by pin name. */
  addInstance(type: string, name: string, connections: Readonly<Record<string, Signal>> = {}): Instance {
    const { netlist, instanceTable } = this;
    const stored = Object.entries(connections).map(([pin, signal]) => ({
      pinId: netlist.pinId(pin),
      bits: this.bitsOf(signal),
    }));

    const id = instanceTable.add(netlist.typeName(type), this.#newName(name), 0);
    instanceTable.setConnections(id, stored);
    return new Instance(instanceTable, this.wireTable, id);
  }

  /** Adds `assign target = source`. */
  assign(target: Signal, source: Signal): void {
    const [targets, sources] = [this.bitsOf(target), this.bitsOf(source)];
    if (targets.length !== sources.length || targets.some((bit) => bit < CONSTANT_BITS)) {
      const problem = `${quote(String(source))} cannot be assigned to ${quote(String(target))}`;
      throw this.netlist.error(problem, "Assign to wires, and as many bits as they have");
    }
    targets.forEach((bit, at) => this.join(bit, sources[at], 0));
  }

  /** Removes the plain assignments to these bits, and returns them. It takes one pass over the module. */
  unassign(target: Signal): Assignment[] {
    const targets = new Set(this.bitsOf(target));
    const removed = [...this.assignments()].filter((assignment) => targets.has(assignment.target));

    const joins = this.joins.items;
    for (let at = 0; at < this.joins.length; at += 3)
      if (joins[at + 2] === Standing.Editable && targets.has(joins[at])) joins[at + 2] = Standing.Removed;
    for (let id = 0; id < this.instanceTable.length; id++) {
      const assignment = this.#constantAssignment(id);
      if (assignment && targets.has(assignment.target)) this.instanceTable.remove(id);
    }
    return removed;
  }

  /** @internal Makes a bit carry another, with no gate between them. A constant gets a cell to drive it. */
  join(target: number, source: number, line: number): void {
    if (source < CONSTANT_BITS) {
      this.instanceTable.addPrimitive(
        source === FLOATING_BIT ? FLOATING_SOURCE : SOURCES[source],
        [target],
        line,
      );
      return;
    }
    this.joins.push(target);
    this.joins.push(source);
    this.joins.push(Standing.Editable);
  }

  /** Drives a bit with gate primitives for a formula whose inputs are bits. The last one gets the `name`. */
  drive(target: number, formula: Formula, line = 0, name = ""): void {
    const gates = gatesOf(formula);
    const made: number[] = [];
    gates.forEach(({ kind, inputs }, index) => {
      made.push(index === gates.length - 1 ? target : this.wireTable.addInner(this.bitName(target)));
      const bits = [made[index], ...inputs.map((signal) => (signal >= 0 ? signal : made[~signal]))];
      const label = name && made[index] === target ? this.#newName(name) : "";
      this.instanceTable.addPrimitive(gateCell(kind, inputs.length), bits, line, label);
    });
  }

  /** @internal A bit that carries a formula's value. */
  bitOf(formula: Formula, line: number): number {
    if (formula.op === "input") return formula.index;
    if (formula.op === "constant") return formula.value;

    const bit = this.wireTable.addInner("n");
    this.drive(bit, formula, line);
    return bit;
  }

  /** @internal */
  copyFrom(other: Module): void {
    this.wireTable.copyFrom(other.wireTable);
    this.instanceTable.copyFrom(other.instanceTable);
    for (const port of other.ports) this.ports.push(port);
    for (let at = 0; at < other.joins.length; at++) this.joins.push(other.joins.items[at]);

    const { parameters, statements, obstacle } = other.text;
    Object.assign(this.text, { parameters, obstacle, statements: [...statements] });
  }

  #isInstance(id: number): boolean {
    const { types, standing } = this.instanceTable;
    if (id < 0 || standing.items[id] !== Standing.Editable) return false;
    const type = types[id];
    return typeof type === "string" || type.pins.length > 1;
  }

  #constantAssignment(id: number): Assignment | undefined {
    const { types, standing, starts, stream } = this.instanceTable;
    const type = types[id];
    if (standing.items[id] !== Standing.Editable || typeof type === "string" || type.pins.length > 1)
      return undefined;

    const source = type === FLOATING_SOURCE ? FLOATING_BIT : SOURCES.indexOf(type);
    return { target: stream.items[starts.items[id]], source };
  }

  /** Verilog has one name space for all three. */
  #isTaken(name: string): boolean {
    if (this.wireTable.find(name) !== undefined || this.instanceTable.find(name) >= 0) return true;
    if (name.includes(this.netlist.mark) && this.bits.includes(name)) return true;
    // Only a netlist with renamed ports has a port that is not also a wire.
    return this.netlist.namesMayClash && this.port(name) !== undefined;
  }

  #newName(name: string): string {
    if (!this.#isTaken(name)) return this.netlist.admit(name);
    const problem = `module ${quote(this.name)} already has something named ${quote(name)}`;
    throw this.netlist.error(problem, "Take a name from freshName");
  }
}
