import { InputError, IntList } from "@atspeed/circuit";
import { LIMITS } from "@atspeed/text";
import type { Cell } from "../cells/cell.js";
import { gateCell, SOURCES } from "../cells/primitives.js";
import type { Formula } from "../logic/formula.js";
import { gatesOf } from "../logic/gates.js";
import { NameIndex } from "./name-index.js";

/** The first bits of every module, and the first nets of a flat netlist, are 0, 1 and unknown. */
export const UNKNOWN_BIT = 2;
export const CONSTANT_BITS = 3;
export const BY_POSITION = -1;

export interface Bus {
  readonly name: string;
  readonly left: number;
  readonly right: number;
  /** The bit of its right index; the others follow. */
  readonly first: number;
}

export interface Port {
  readonly name: string;
  readonly direction: "input" | "output" | "inout";
  /** Lowest first, like every list of bits. */
  readonly bits: readonly number[];
  readonly range?: Pick<Bus, "left" | "right">;
  readonly line: number;
}

export function indexInBus({ left, right }: Pick<Bus, "left" | "right">, offset: number): number {
  return left >= right ? right + offset : right - offset;
}

/** What the modules of one file share. */
export class Netlist {
  readonly modules = new Map<string, Module>();
  readonly pinNames: string[] = [];
  /** Some name holds `/` or `[`, or a port is renamed, so that two flattened names may come out alike. */
  namesMayClash = false;
  readonly #pinIds = new Map<string, number>();
  readonly #typeNames = new Map<string, string>();
  #busBits = 0;

  constructor(
    /** Occurs in no name of the file. */
    readonly mark: string,
    readonly file?: string,
  ) {}

  add(name: string, line: number): Module {
    const earlier = this.modules.get(name);
    if (earlier) {
      const problem = `module "${name}" is defined twice; the first is on line ${earlier.line}`;
      throw this.error(problem, "Remove or rename one", line);
    }
    const module = new Module(this, name, line);
    this.modules.set(name, module);
    return module;
  }

  pinId(name: string): number {
    let id = this.#pinIds.get(name);
    if (id === undefined) this.#pinIds.set(name, (id = this.pinNames.push(name) - 1));
    return id;
  }

  /** One string for all the instances of a type. */
  typeName(name: string): string {
    const known = this.#typeNames.get(name);
    if (known === undefined) this.#typeNames.set(name, name);
    return known ?? name;
  }

  /** A few characters can stand for a million bits, so the file's size does not bound this work. */
  claimBits(width: number, line: number): void {
    if (!(width <= LIMITS.busWidth)) {
      throw this.error(
        `a width of ${width} bits is past the limit of ${LIMITS.busWidth}`,
        "Split the bus",
        line,
      );
    }
    if (width > 1 && (this.#busBits += width) > 2 * LIMITS.flattenedSize) {
      const problem = `buses are declared and used for more than ${2 * LIMITS.flattenedSize} bits, which is the limit`;
      throw this.error(problem, "Test the design block by block", line);
    }
  }

  error(problem: string, remedy: string, line?: number): InputError {
    return new InputError(problem, remedy, { file: this.file, line });
  }
}

/** A module or model as single bits and instances, in flat lists because there may be millions. */
export class Module {
  readonly ports: Port[] = [];
  /** Per bit, its name or its bus. */
  readonly bits: (string | Bus)[] = ["1'b0", "1'b1", "1'bx"];
  /** Pairs of bits that are one net. */
  readonly joins = new IntList();
  /** Per instance. A string names a module or cell. */
  types: (string | Cell)[] = [];
  names: string[] = [];
  lines = new IntList();
  /** Per instance, where it starts in `connections`. */
  starts = new IntList();
  /** For a `Cell`, one bit per pin. Otherwise, per connection: pin id, width, then its bits. */
  connections = new IntList();
  /** Why it cannot be used. That matters only if something instantiates it. */
  failure?: InputError;
  /** The ports that its header lists, which are known even after a failure. */
  headerNames: readonly string[] = [];
  markedTop = false;
  #innerBits = 0;
  #wires = new NameIndex((bit) => {
    const owner = this.bits[bit];
    return typeof owner === "string" ? owner : owner.name;
  });

  constructor(
    readonly netlist: Netlist,
    readonly name: string,
    readonly line: number,
  ) {}

  /** The bit of a single wire, or a bus, if there is one of this name. */
  wire(name: string): number | Bus | undefined {
    const bit = this.#wires.find(name);
    if (bit < 0) return undefined;
    const owner = this.bits[bit];
    return typeof owner === "string" ? bit : owner;
  }

  addWire(name: string): number {
    return this.#wires.add(name, this.bits.push(name) - 1);
  }

  addBus(name: string, left: number, right: number): void {
    const bus = { name, left, right, first: this.bits.length };
    for (let offset = Math.abs(left - right); offset >= 0; offset--) this.bits.push(bus);
    this.#wires.add(name, bus.first);
  }

  bitName(bit: number): string {
    const owner = this.bits[bit];
    return typeof owner === "string" ? owner : `${owner.name}[${indexInBus(owner, bit - owner.first)}]`;
  }

  /** Starts an instance; `connect` then adds to it. */
  addInstance(type: string | Cell, name: string, line: number): void {
    this.types.push(typeof type === "string" ? this.netlist.typeName(type) : type);
    this.names.push(name);
    this.lines.push(line);
    this.starts.push(this.connections.length);
  }

  connect(pinId: number, bits: readonly number[]): void {
    this.connections.push(pinId);
    this.connections.push(bits.length);
    for (const bit of bits) this.connections.push(bit);
  }

  addCell(cell: Cell, bits: readonly number[], line: number, name = ""): void {
    this.addInstance(cell, name, line);
    for (const bit of bits) this.connections.push(bit);
  }

  /** Makes a bit carry another, with no gate between them. */
  join(target: number, source: number, line: number): void {
    if (source < CONSTANT_BITS) return this.addCell(SOURCES[source], [target], line);
    this.joins.push(target);
    this.joins.push(source);
  }

  /** Drives a bit with gates for a formula whose inputs are bits. */
  drive(target: number, formula: Formula, line: number): void {
    const gates = gatesOf(formula);
    const made: number[] = [];
    gates.forEach(({ kind, inputs }, index) => {
      made.push(index === gates.length - 1 ? target : this.#innerBit(this.bitName(target)));
      const bits = [made[index], ...inputs.map((signal) => (signal >= 0 ? signal : made[~signal]))];
      this.addCell(gateCell(kind, inputs.length), bits, line);
    });
  }

  /** A bit that carries a formula's value. */
  bitOf(formula: Formula, line: number): number {
    if (formula.op === "input") return formula.index;
    if (formula.op === "constant") return formula.value;
    const bit = this.#innerBit("n");
    this.drive(bit, formula, line);
    return bit;
  }

  #innerBit(stem: string): number {
    return this.bits.push(`${stem}${this.netlist.mark}${++this.#innerBits}`) - 1;
  }
}
