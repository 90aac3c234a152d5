import { IntList } from "@atspeed/circuit";
import type { Cell } from "../cells/cell.js";
import type { Range } from "./bits.js";
import { NameIndex } from "./name-index.js";

/** As a pin's id. */
export const BY_POSITION = -1;

/** `InText` is for the gates that stand for a statement such as `assign y = a & b`, which is kept as it was written. */
export const Standing = { Editable: 0, InText: 1, Removed: 2 } as const;

/** What an instantiation says beyond a type, a name and connections. The texts are Verilog. */
export interface InstanceDetails {
  readonly attributes?: string;
  /** `#(.WIDTH(8))`, or a gate's strength and delay. */
  readonly parameters?: string;
  /** For an array of instances. */
  readonly range?: Range;
  /** By the position of a connection that is a constant such as `-1`: the bit that fills a wider pin in place of 0. */
  readonly fills?: ReadonlyMap<number, number>;
}

export interface StoredConnection {
  readonly pinId: number;
  readonly bits: readonly number[];
}

/** The instances of a module, in flat lists because there may be millions. */
export class InstanceTable {
  /** A string names a module or a cell of a library. A `Cell` is a primitive of the language. */
  readonly types: (string | Cell)[] = [];
  readonly names: string[] = [];
  readonly lines = new IntList();
  readonly standing = new IntList();
  /** Most instances have none. */
  readonly details = new Map<number, InstanceDetails>();
  /** Per instance, where it starts and ends in `stream`. */
  readonly starts = new IntList();
  readonly ends = new IntList();
  /** For a primitive, one bit per pin. Otherwise, per connection: pin id, width, then its bits. */
  readonly stream = new IntList();
  /** Made when a name is first looked up, since most designs are only read. */
  #index?: NameIndex;
  #indexed = 0;

  get length(): number {
    return this.types.length;
  }

  /** Starts an instance; `connect` then adds to it. */
  add(type: string | Cell, name: string, line: number): number {
    this.names.push(name);
    this.lines.push(line);
    this.standing.push(Standing.Editable);
    this.starts.push(this.stream.length);
    this.ends.push(this.stream.length);
    return this.types.push(type) - 1;
  }

  addPrimitive(cell: Cell, bits: readonly number[], line: number, name = ""): number {
    return this.addStored(cell, bits, line, name);
  }

  /** Adds an instance with its connections as `stream` holds them. */
  addStored(type: string | Cell, stored: readonly number[], line: number, name: string): number {
    const instance = this.add(type, name, line);
    for (let at = 0; at < stored.length; at++) this.stream.push(stored[at]);
    this.ends.items[instance] = this.stream.length;
    return instance;
  }

  /** For the instance whose connections end the stream. */
  connect(instance: number, pinId: number, bits: readonly number[]): void {
    if (typeof this.types[instance] === "string") {
      this.stream.push(pinId);
      this.stream.push(bits.length);
    }
    for (const bit of bits) this.stream.push(bit);
    this.ends.items[instance] = this.stream.length;
  }

  connectionsOf(instance: number): StoredConnection[] {
    const stream = this.stream.items;
    const isPrimitive = typeof this.types[instance] !== "string";
    const connections = [];
    for (let at = this.starts.items[instance]; at < this.ends.items[instance];) {
      const pinId = isPrimitive ? BY_POSITION : stream[at++];
      const bits = [];
      for (let width = isPrimitive ? 1 : stream[at++]; width > 0; width--) bits.push(stream[at++]);
      connections.push({ pinId, bits });
    }
    return connections;
  }

  /** Writes them at the end of the stream. The earlier ones stay behind, unused. */
  setConnections(instance: number, connections: readonly StoredConnection[]): void {
    this.starts.items[instance] = this.ends.items[instance] = this.stream.length;
    for (const { pinId, bits } of connections) this.connect(instance, pinId, bits);
  }

  remove(instance: number): void {
    this.standing.items[instance] = Standing.Removed;
    this.names[instance] = "";
  }

  /** The instance of this name, or -1. */
  find(name: string): number {
    this.#index ??= new NameIndex((instance) => this.names[instance]);
    for (; this.#indexed < this.length; this.#indexed++)
      if (this.names[this.#indexed]) this.#index.add(this.names[this.#indexed], this.#indexed);
    return this.#index.find(name);
  }

  /** Calls back for each instance that has not been removed. */
  forEach(visit: (type: string | Cell, instance: number) => void): void {
    this.types.forEach((type, instance) => {
      if (this.standing.items[instance] !== Standing.Removed) visit(type, instance);
    });
  }

  copyFrom(other: InstanceTable): void {
    other.forEach((type, original) => {
      const instance = this.add(type, other.names[original], other.lines.items[original]);
      this.standing.items[instance] = other.standing.items[original];
      this.setConnections(instance, other.connectionsOf(original));

      const details = other.details.get(original);
      if (details) this.details.set(instance, details);
    });
  }
}
