import { IntList } from "@atspeed/circuit";
import { quote } from "@atspeed/text";
import { CONSTANT_BITS, FLOATING_BIT, indexInBus, type Range, type Signal, widthOf } from "./bits.js";
import { NameIndex } from "./name-index.js";
import type { NetlistScope } from "./scope.js";

export interface Bus extends Range {
  readonly name: string;
  /** The bit of its right index; the others follow. */
  readonly first: number;
}

/** What a declaration says beyond a name and a range. The texts are Verilog. */
export interface WireDetails {
  /** Such as `reg` or `supply0`. By default `wire`. */
  readonly type?: string;
  readonly signed?: boolean;
  readonly attributes?: string;
  /** Of a `reg`, its value at power-up. */
  readonly initial?: string;
}

export interface Wire extends WireDetails {
  readonly name: string;
  readonly bits: readonly number[];
  /** For a bus. */
  readonly range?: Range;
}

const CONSTANT_NAMES = ["1'b0", "1'b1", "1'bx"];
const FLOATING_NAME = "1'bz";

/** The bits of a module. None is ever removed or renamed, so a bit's number holds for good. */
export class WireTable {
  /** Per bit, its name or its bus. */
  readonly owners: (string | Bus)[] = [...CONSTANT_NAMES];
  /** By a wire's first bit. Most wires have none. */
  readonly details = new Map<number, WireDetails>();
  /** The bits that `addInner` made, in ascending order. */
  readonly #inner = new IntList();
  #lookup?: NameIndex;

  constructor(
    readonly netlist: NetlistScope,
    readonly moduleName: string,
  ) {}

  get #index(): NameIndex {
    return this.#lookup ?? this.#indexAll();
  }

  #indexAll(): NameIndex {
    const index = (this.#lookup = new NameIndex((bit) => this.wireName(bit)));
    let inner = 0;
    for (let bit = CONSTANT_BITS; bit < this.owners.length; bit++) {
      const owner = this.owners[bit];
      if (inner < this.#inner.length && this.#inner.items[inner] === bit) inner++;
      else if (typeof owner === "string" || owner.first === bit) index.add(this.wireName(bit), bit);
    }
    return index;
  }

  /** Frees the index of names, which few designs need once they are read. The next look-up makes it again. */
  dropIndex(): void {
    this.#lookup = undefined;
  }

  /** The bit of a single wire, or a bus, if there is one of this name. */
  find(name: string): number | Bus | undefined {
    const bit = this.#index.find(name);
    if (bit < 0) return undefined;
    const owner = this.owners[bit];
    return typeof owner === "string" ? bit : owner;
  }

  /** For a name that `find` does not know. Returns the first bit. */
  add(name: string, range?: Range): number {
    const first = this.#index.add(name, this.owners.length);
    const owner = range ? { name, left: range.left, right: range.right, first } : name;
    for (let count = range ? widthOf(range) : 1; count > 0; count--) this.owners.push(owner);
    return first;
  }

  /** A bit between the gates of an expression. It has no declaration, and `find` does not know it. */
  addInner(stem: string): number {
    this.#inner.push(this.owners.length);
    return this.owners.push(`${stem}${this.netlist.mark}${this.#inner.length}`) - 1;
  }

  isInner(bit: number): boolean {
    const owner = this.owners[bit];
    return bit >= CONSTANT_BITS && typeof owner === "string" && this.#index.find(owner) !== bit;
  }

  /** The wire or bus that a bit belongs to. */
  wireOf(bit: number): Wire {
    const owner = this.owners[bit];
    if (typeof owner === "string") return { name: owner, bits: [bit], ...this.details.get(bit) };

    const { name, left, right, first } = owner;
    const bits = Array.from({ length: widthOf(owner) }, (_, offset) => first + offset);
    return { name, bits, range: { left, right }, ...this.details.get(first) };
  }

  wireName(bit: number): string {
    const owner = this.owners[bit];
    return typeof owner === "string" ? owner : owner.name;
  }

  bitName(bit: number): string {
    const owner = bit === FLOATING_BIT ? FLOATING_NAME : this.owners[bit];
    return typeof owner === "string" ? owner : `${owner.name}[${indexInBus(owner, bit - owner.first)}]`;
  }

  bitsOf(signal: Signal): number[] {
    if (typeof signal === "object") return signal.flatMap((part) => this.bitsOf(part));

    const bits = typeof signal === "string" ? this.#bitsNamed(signal) : [signal];
    if (bits?.every((bit) => bit === FLOATING_BIT || bit in this.owners)) return bits;
    throw this.netlist.error(
      `module ${quote(this.moduleName)} has no wire ${quote(String(signal))}`,
      "Add it with addWire first",
    );
  }

  copyFrom(other: WireTable): void {
    for (let at = 0; at < other.#inner.length; at++) this.#inner.push(other.#inner.items[at]);
    for (const [bit, details] of other.details) this.details.set(bit, details);
    for (let bit = CONSTANT_BITS; bit < other.owners.length; bit++) this.owners.push(other.owners[bit]);
    this.dropIndex();
  }

  #bitsNamed(name: string): number[] | undefined {
    const whole = this.#index.find(name);
    if (whole >= 0) return [...this.wireOf(whole).bits];
    if (name === FLOATING_NAME) return [FLOATING_BIT];
    if (CONSTANT_NAMES.includes(name)) return [CONSTANT_NAMES.indexOf(name)];

    const [, busName = "", index = ""] = /^(.+)\[(-?\d+)\]$/.exec(name) ?? [];
    const bus = this.find(busName);
    if (typeof bus !== "object") return undefined;

    const offset = Math.abs(Number(index) - bus.right);
    return offset < widthOf(bus) && indexInBus(bus, offset) === Number(index)
      ? [bus.first + offset]
      : undefined;
  }
}
