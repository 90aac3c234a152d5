import type { CircuitBuilder, NetRef } from "@atspeed/circuit";
import { type FlatNetlist, NONE } from "@atspeed/design";

/** The builder's nets for those of a flat netlist and for those inside its cells, each with a name of its own. */
export class NetHandles {
  readonly #handles: Int32Array;

  readonly #usedNames?: Set<string>;
  readonly #mark: string;
  #innerNets = 0;

  constructor(
    readonly flat: FlatNetlist,
    readonly builder: CircuitBuilder,
  ) {
    this.#handles = new Int32Array(flat.netCount).fill(NONE);
    this.#mark = flat.top.netlist.mark;
    if (flat.top.netlist.namesMayClash) this.#usedNames = new Set();
  }

  /** `line` is where an error points if the net turns out to have no driver. */
  of(net: number, line?: number): number {
    return this.#handles[net] === NONE ? this.rename(net, this.flat.netName(net), line) : this.#handles[net];
  }

  has(net: number): boolean {
    return net !== NONE && this.#handles[net] !== NONE;
  }

  /** From now on, the net is a new one of this name. */
  rename(net: number, name: string, line?: number): number {
    const isTaken = this.#usedNames?.has(name);
    this.#usedNames?.add(name);
    return (this.#handles[net] = isTaken
      ? this.derived(name, undefined, line)
      : this.builder.net(name, line));
  }

  /** A net that the netlist lacks, named after something that it has. */
  derived(stem: NetRef, suffix = `g${++this.#innerNets}`, line?: number): number {
    return this.builder.net(this.derivedName(stem, suffix), line);
  }

  derivedName(stem: NetRef, suffix: string): string {
    return `${this.builder.nameOf(stem)}${this.#mark}${suffix}`;
  }
}
