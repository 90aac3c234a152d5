import { quote } from "@atspeed/text";
import type { Range, Signal } from "./bits.js";
import { BY_POSITION, type InstanceTable, Standing, type StoredConnection } from "./instance-table.js";
import type { WireTable } from "./wire-table.js";

export interface Connection {
  /** Its name, or its position from 0 where the instance is connected by position. */
  readonly pin: string | number;
  /** Empty for a pin that is left open, as in `.QN()`. */
  readonly bits: readonly number[];
  /** The names of these bits. */
  readonly nets: readonly string[];
}

/** A cell, gate or module inside a module. It is a view: a change acts on the module at once. */
export class Instance {
  readonly #table: InstanceTable;
  readonly #wires: WireTable;
  readonly #id: number;

  /** @internal */
  constructor(table: InstanceTable, wires: WireTable, id: number) {
    this.#table = table;
    this.#wires = wires;
    this.#id = id;
  }

  /** Whether both are views of one instance. */
  isSame(other: Instance): boolean {
    return this.#table === other.#table && this.#id === other.#id;
  }

  /** Empty if it has none. */
  get name(): string {
    return this.#table.names[this.#id];
  }

  /** The name of its cell or module, or a gate's keyword. Setting it keeps the connections. */
  get type(): string {
    const type = this.#table.types[this.#id];
    return typeof type === "string" ? type : type.name;
  }

  set type(type: string) {
    this.#checkPresent();
    if (this.isPrimitive)
      throw this.#error("is a primitive, whose type cannot change", "Remove it, and add another");
    this.#table.types[this.#id] = this.#wires.netlist.typeName(type);
  }

  /** Whether it is a gate of the language, such as `nand`. Its output is at position 0. */
  get isPrimitive(): boolean {
    return typeof this.#table.types[this.#id] !== "string";
  }

  /** 0 if an edit added it. */
  get line(): number {
    return this.#table.lines.items[this.#id];
  }

  /** As Verilog: `(* keep *)`. */
  get attributes(): string | undefined {
    return this.#table.details.get(this.#id)?.attributes;
  }

  set attributes(attributes: string | undefined) {
    this.#table.details.set(this.#id, { ...this.#table.details.get(this.#id), attributes });
  }

  /** As Verilog: `#(.WIDTH(8))`, or a gate's strength and delay. */
  get parameters(): string | undefined {
    return this.#table.details.get(this.#id)?.parameters;
  }

  /** For an array of instances. */
  get range(): Range | undefined {
    return this.#table.details.get(this.#id)?.range;
  }

  /** In the order in which they were written, power pins included. */
  get connections(): Connection[] {
    return this.#table.connectionsOf(this.#id).map(({ pinId, bits }, position) => ({
      pin: pinId === BY_POSITION ? position : this.#wires.netlist.pinNames[pinId],
      bits,
      nets: bits.map((bit) => this.#wires.bitName(bit)),
    }));
  }

  /** Empty if nothing is on the pin. */
  bitsOn(pin: string | number): readonly number[] {
    const stored = this.#table.connectionsOf(this.#id);
    return stored.at(this.#placeOf(pin, stored))?.bits ?? [];
  }

  /** Replaces what is on a pin, or adds the pin. Whether the type has such a pin is checked by `flatten`. */
  connect(pin: string | number, signal: Signal): this {
    this.#checkPresent();
    const stored = this.#table.connectionsOf(this.#id);
    const pinId = typeof pin === "string" ? this.#wires.netlist.pinId(pin) : BY_POSITION;
    const bits = this.#wires.bitsOf(signal);
    const place = this.#placeOf(pin, stored);

    if (stored.some((other) => (other.pinId === BY_POSITION) !== (pinId === BY_POSITION))) {
      const [way, kind] = pinId === BY_POSITION ? ["name", "name"] : ["position", "position, from 0"];
      throw this.#error(`is connected by ${way}`, `Give the pin's ${kind}`);
    }
    if (typeof pin === "number" && pin !== place)
      throw this.#error(`has no position ${pin}`, `Give a position from 0 to ${stored.length}`);
    if (this.isPrimitive && (place === stored.length || bits.length !== 1))
      throw this.#error(`has ${stored.length} terminals of one bit each`, "Connect one bit to one of them");

    stored[place] = { pinId, bits };
    this.#table.setConnections(this.#id, stored);
    return this;
  }

  /** Takes a named pin off the list, as a change of type may need. */
  disconnect(pin: string): this {
    this.#checkPresent();
    const stored = this.#table.connectionsOf(this.#id);
    if (stored.splice(this.#placeOf(pin, stored), 1).length === 0)
      throw this.#error(`has nothing on a pin ${quote(pin)}`, "Name one of its connections");

    this.#table.setConnections(this.#id, stored);
    return this;
  }

  /** Its wires stay. */
  remove(): void {
    this.#table.remove(this.#id);
  }

  /** Where a pin stands in the list, or would be added. */
  #placeOf(pin: string | number, stored: readonly StoredConnection[]): number {
    const { pinNames } = this.#wires.netlist;
    const place = stored.findIndex(
      ({ pinId }, position) => pin === (pinId === BY_POSITION ? position : pinNames[pinId]),
    );
    return place < 0 ? stored.length : place;
  }

  #checkPresent(): void {
    if (this.#table.standing.items[this.#id] === Standing.Removed)
      throw this.#error("has been removed", "Add it again");
  }

  #error(problem: string, remedy: string): Error {
    const described = this.name ? `${this.type} ${quote(this.name)}` : `this ${this.type}`;
    return this.#wires.netlist.error(`${described} ${problem}`, remedy, this.line);
  }
}
