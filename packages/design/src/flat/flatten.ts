// From modules to leaf cells on nets. The hierarchy is sized first, so that a huge one is refused before any work. Each
// instance of a module then gets new nets for its inner bits, and its parent's nets for its ports. An `assign` joins two
// nets, by union and find; at the end each group of nets becomes the one at its driver.
import { quote, someOf } from "@atspeed/text";
import { type Cell, supplyLevel } from "../cells/cell.js";
import { CLOCKED_DFFS, CLOCKLESS_DFF, SOURCES } from "../cells/primitives.js";
import { constant } from "../logic/formula.js";
import { FlatNetlist, NONE, type PortBit } from "./flat.js";
import {
  CONSTANT_BITS,
  FLOATING_BIT,
  indexInBus,
  type Range,
  UNKNOWN_BIT,
  widthOf,
} from "../netlist/bits.js";
import { BY_POSITION, type InstanceTable, Standing } from "../netlist/instance-table.js";
import { Module, type Port } from "../netlist/module.js";
import type { Netlist } from "../netlist/netlist.js";
import { firstRepeat } from "../netlist/name-index.js";
import { type CellOptions, type Definition, looksPhysical, Resolver } from "./resolve.js";
import { isWeak, resolveStrengths } from "./strengths.js";

/** An instance as its parent wrote it, on flat nets. */
interface Use {
  readonly type: string;
  readonly name: string;
  readonly line: number;
  readonly scope: number;
  /** A connection by position has no pin. */
  readonly connections: readonly { readonly pin?: string; readonly nets: readonly number[] }[];
  /** By position, the net that fills a pin which is wider than its constant, if that is not 0. */
  readonly fills?: ReadonlyMap<number, number>;
}

/** A cell with logic, no buses and few pins. */
interface PlainCell {
  readonly cell: Cell;
  /** By the id of a pin's name, what `pinOrSupply` gave. */
  readonly pinOf: number[];
}

const SUPPLY = -2;

/** The cell's pin of this name, `SUPPLY`, or -1. */
function pinOrSupply(cell: Cell, name: string): number {
  const pin = cell.pins.indexOf(name);
  return pin < 0 && (cell.powerPins?.includes(name) || supplyLevel(name) !== undefined) ? SUPPLY : pin;
}

export function flatten(netlist: Netlist, options: CellOptions = {}): FlatNetlist {
  return new Flattener(new Resolver(netlist, options)).run();
}

/** The top module's bits are the first nets. A scalar `\a[0] ` beside bit 0 of a bus `a` is named `a_0_`. */
function portBits(top: Module): PortBit[] {
  const all = top.ports.flatMap(({ name: port, bits, range, direction, line }) =>
    bits
      .map((net, offset): PortBit => {
        const index = range && indexInBus(range, offset);
        return { name: range ? `${port}[${index}]` : port, port, index, direction, line, net };
      })
      .reverse(),
  );

  const busBits = new Set(all.filter(({ index }) => index !== undefined).map(({ name }) => name));
  const taken = new Set(all.map(({ name }) => name));
  return all.map((bit) => {
    if (bit.index !== undefined || !busBits.has(bit.name)) return bit;

    let name = bit.name.replace(/[[\]]/g, "_");
    while (taken.has(name) || top.wire(name) !== undefined) name += "_";
    taken.add(name);
    return { ...bit, name };
  });
}

function fillOf({ fills }: Use, position: number): number {
  const fill = fills?.get(position) ?? 0;
  return fill === FLOATING_BIT ? UNKNOWN_BIT : fill;
}

function isBox(definition: Definition): boolean {
  if (typeof definition === "string") return definition === "black box";
  return !(definition instanceof Module) && definition.origin === "box";
}

function pinWidth(definition: Definition, pin: string | undefined, position: number): number {
  if (typeof definition === "string") return 1;
  if (!(definition instanceof Module))
    return definition.buses?.get(pin ?? definition.portOrder?.at(position) ?? "")?.length ?? 1;
  return (pin === undefined ? definition.ports.at(position) : definition.port(pin))?.bits.length ?? 1;
}

class Flattener {
  readonly #flat: FlatNetlist;
  readonly #netlist: Netlist;
  readonly #portsByName = new Map<Module, Map<string, Port>>();
  /** The instances with a weak output. */
  readonly #weak: number[] = [];
  readonly #plainCells = new Map<string, PlainCell | null>();

  constructor(readonly resolver: Resolver) {
    this.#netlist = resolver.netlist;
    const { top, size } = resolver.top();
    this.#flat = new FlatNetlist(this.#netlist, top, {
      ...size,
      instances: size.instances + SOURCES.length,
      pins: size.pins + SOURCES.length,
    });
  }

  run(): FlatNetlist {
    const flat = this.#flat;
    const { top } = flat;

    SOURCES.forEach((cell, net) => {
      const slot = flat.addInstance(cell, 0, "", 0);
      flat.slotNet.items[slot] = net;
    });
    this.#expand(top, [], new Int32Array(top.bits.length).fill(NONE));
    for (const port of portBits(top)) flat.ports.push(port);
    if (this.#weak.length > 0) this.#resolveStrengths();
    flat.settle();
    return flat;
  }

  #resolveStrengths(): void {
    const line = this.#flat.scopes.find(({ module }) => module.resistorLine)?.module.resistorLine;
    if (line) {
      const problem = "this switch weakens what it passes, in a design where strengths decide";
      throw this.#netlist.error(problem, "Write it as a buf with the strengths that it gives", line);
    }
    resolveStrengths(this.#flat, this.#weak);
  }

  /** `netOf` holds the nets that the parent gave to the module's bits. */
  #expand(module: Module, path: string[], netOf: Int32Array): void {
    const flat = this.#flat;
    const prefix = path.map((name) => `${name}/`).join("");
    const scope = flat.scopes.push({ module, path, prefix, nets: netOf }) - 1;
    for (let bit = 0; bit < netOf.length; bit++) {
      if (scope > 0 && bit < CONSTANT_BITS) netOf[bit] = bit;
      else if (netOf[bit] === NONE) netOf[bit] = flat.addNet(scope, bit);
    }
    const joins = module.joins.items;
    for (let at = 0; at < module.joins.length; at += 3)
      if (joins[at + 2] !== Standing.Removed) flat.join(netOf[joins[at]], netOf[joins[at + 1]]);

    const table = module.instanceTable;
    const stream = table.stream.items;
    const netAt = (at: number): number => (stream[at] === FLOATING_BIT ? UNKNOWN_BIT : netOf[stream[at]]);
    const repeat = firstRepeat(table.names);
    if (repeat >= 0) {
      throw this.#netlist.error(
        `there is a second instance named ${quote(table.names[repeat])}`,
        "Rename one",
        table.lines.items[repeat],
      );
    }
    // Reused: made afresh for a million instances, they can be taken for long-lived and pile up in the old heap.
    const spare: { pin?: string; nets: number[] }[] = [];
    table.forEach((type, instance) => {
      const name = table.names[instance];
      const line = table.lines.items[instance];
      let at = table.starts.items[instance];
      if (typeof type !== "string") {
        if (type.states[0]?.kind === "flip-flop") flat.registerBits.set(flat.lines.length, stream[at]);
        if (isWeak(type.outputs[0])) this.#weak.push(flat.lines.length);
        const slot = flat.addInstance(type, scope, name, line);
        for (let pin = 0; pin < type.pins.length; pin++) flat.slotNet.items[slot + pin] = netAt(at + pin);
        return;
      }

      if (this.#placePlain(table, instance, scope, netOf)) return;

      const end = table.ends.items[instance];
      let count = 0;
      for (; at < end; count++) {
        const connection = (spare[count] ??= { nets: [] });
        const pinId = stream[at++];
        const width = (connection.nets.length = stream[at++]);
        connection.pin = pinId === BY_POSITION ? undefined : this.#netlist.pinNames[pinId];
        for (let bit = 0; bit < width; bit++) connection.nets[bit] = netAt(at++);
      }

      const { range, fills } = table.details.get(instance) ?? {};
      const use = { type, name, line, scope, connections: spare.slice(0, count), fills };
      if (range) this.#placeArray(use, range);
      else this.#place(use);
    });
  }

  /**
   * Nearly every instance is a cell with at most one bit on each named pin, and is placed straight from the table. For any
   * other this returns false, with nothing done.
   */
  #placePlain(table: InstanceTable, instance: number, scope: number, netOf: Int32Array): boolean {
    const flat = this.#flat;
    const plain = this.#plainCell(table.types[instance] as string);
    if (!plain || (table.details.size > 0 && table.details.get(instance)?.range)) return false;

    const { cell, pinOf } = plain;
    const stream = table.stream.items;
    const start = table.starts.items[instance];
    const end = table.ends.items[instance];
    let connected = 0;
    for (let at = start; at < end; at += 2 + stream[at + 1]) {
      if (stream[at] === BY_POSITION || stream[at + 1] > 1) return false;
      const pin = (pinOf[stream[at]] ??= pinOrSupply(cell, this.#netlist.pinNames[stream[at]]));
      if (pin === SUPPLY) continue;
      if (pin < 0 || connected & (1 << pin)) return false;
      connected |= 1 << pin;
    }

    flat.area += cell.area ?? 0;
    const slot = flat.addInstance(cell, scope, table.names[instance], table.lines.items[instance]);
    for (let at = start; at < end; at += 2 + stream[at + 1]) {
      if (stream[at + 1] === 0) continue;
      const net = stream[at + 2] === FLOATING_BIT ? UNKNOWN_BIT : netOf[stream[at + 2]];
      if (pinOf[stream[at]] === SUPPLY) flat.supplies.add(net);
      else flat.slotNet.items[slot + pinOf[stream[at]]] = net;
    }
    return true;
  }

  #plainCell(type: string): PlainCell | null {
    let plain = this.#plainCells.get(type);
    if (plain === undefined) {
      const cell = this.resolver.definitionOf(type);
      const isCell = typeof cell !== "string" && !(cell instanceof Module) && cell.origin !== "box";
      const isPlain =
        isCell &&
        cell.outputs.length > 0 &&
        cell.pins.length <= 32 &&
        !cell.buses &&
        !cell.outputs.some(isWeak);
      this.#plainCells.set(type, (plain = isPlain ? { cell, pinOf: [] } : null));
    }
    return plain;
  }

  /** A connection that is as wide as its pin goes to every element. One that is as wide as all is shared out. */
  #placeArray(use: Use, range: Range): void {
    const definition = this.resolver.definitionOf(use.type);
    // The widths of a black box's pins are not known, and one box on all the nets does as well.
    if (isBox(definition)) return this.#place(use);

    const count = widthOf(range);
    const widths = use.connections.map(({ pin }, position) => pinWidth(definition, pin, position));
    for (let offset = count - 1; offset >= 0; offset--) {
      const connections = use.connections.map(({ pin, nets }, at) => {
        const width = widths[at];
        return {
          pin,
          nets: nets.length === count * width ? nets.slice(offset * width, (offset + 1) * width) : nets,
        };
      });
      this.#place({ ...use, name: `${use.name}[${indexInBus(range, offset)}]`, connections });
    }
  }

  #place(use: Use): void {
    const definition = this.resolver.definitionOf(use.type);
    if (definition instanceof Module) this.#placeModule(use, definition);
    else if (definition === "black box") this.#placeBox(use);
    else if (definition === "dff") {
      const clocked = CLOCKED_DFFS.find((cell) => use.connections.some(({ pin }) => pin === cell.pins[0]));
      this.#placeCell(use, clocked ?? (use.connections.length === 2 ? CLOCKLESS_DFF : CLOCKED_DFFS[0]));
    } else if (definition === "missing") {
      const signals = use.connections.filter(
        ({ pin = "", nets }) => nets.length > 0 && supplyLevel(pin) === undefined,
      );
      if (signals.length > (looksPhysical(use.type) ? 1 : 0))
        throw this.resolver.missingCell(use.type, use.line);
      this.#skip(use);
    } else {
      this.#flat.area += definition.area ?? 0;
      if (definition.origin === "box") this.#placeBox(use);
      else if (definition.outputs.length === 0) this.#skip(use);
      else this.#placeCell(use, definition);
    }
  }

  #skip({ type, name, scope, connections }: Use): void {
    const { skipped, skippedNames, supplies, scopes } = this.#flat;
    if (connections.some(({ pin = "" }) => supplyLevel(pin) === undefined))
      skippedNames.add(scopes[scope].prefix + name);
    skipped.set(type, (skipped.get(type) ?? 0) + 1);
    for (const { pin = "", nets } of connections)
      if (nets.length > 0 && supplyLevel(pin) !== undefined) supplies.add(nets[0]);
  }

  #placeCell(use: Use, cell: Cell): void {
    const flat = this.#flat;
    if (cell.outputs.some(isWeak)) this.#weak.push(flat.lines.length);
    const slot = flat.addInstance(cell, use.scope, use.name, use.line);
    const connect = (pin: number, net: number): void => {
      if (flat.slotNet.items[slot + pin] !== NONE) throw this.#connectedTwice(use, cell.pins[pin]);
      flat.slotNet.items[slot + pin] = net;
    };

    use.connections.forEach(({ pin: written, nets }, position) => {
      const name = written ?? cell.portOrder?.at(position);
      if (name === undefined && cell.portOrder) throw this.#noSuchPin(use, name, cell.portOrder);
      if (name === undefined && cell.origin === "library") {
        const problem = `${this.#describe(use)} is connected by position, but Liberty gives pins no order`;
        throw this.#netlist.error(
          problem,
          "Write the netlist with named connections, such as .A(net)",
          use.line,
        );
      }
      const bus = name === undefined ? undefined : cell.buses?.get(name);
      if (bus) {
        if (nets.length === 0) return;
        this.#checkWidth(use, name ?? "", nets, bus.length);
        bus.forEach((member, at) => connect(member, nets[at] ?? fillOf(use, position)));
        return;
      }

      const pin = name === undefined ? position : pinOrSupply(cell, name);
      if (pin === SUPPLY) {
        if (nets.length > 0) flat.supplies.add(nets[0]);
        return;
      }
      if (pin < 0 || pin >= cell.pins.length) throw this.#noSuchPin(use, name, cell.pins);
      if (nets.length > 1) this.#checkWidth(use, cell.pins[pin], nets, 1);
      connect(pin, nets[0] ?? NONE);
    });
  }

  #placeModule(use: Use, module: Module): void {
    let byName = this.#portsByName.get(module);
    if (!byName)
      this.#portsByName.set(module, (byName = new Map(module.ports.map((port) => [port.name, port]))));
    const netOf = new Int32Array(module.bits.length).fill(NONE);
    const connected = new Set<Port>();
    use.connections.forEach(({ pin, nets }, position) => {
      const port = pin === undefined ? module.ports[position] : byName.get(pin);
      if (!port) throw this.#noSuchPin(use, pin, [...byName.keys()]);
      if (connected.has(port)) throw this.#connectedTwice(use, port.name);
      connected.add(port);
      if (nets.length === 0) return;
      this.#checkWidth(use, port.name, nets, port.bits.length);
      port.bits.forEach((bit, at) => {
        if (netOf[bit] === NONE) netOf[bit] = nets[at] ?? fillOf(use, position);
        else this.#flat.join(nets[at] ?? fillOf(use, position), netOf[bit]);
      });
    });
    const name = use.name || `${use.type}${this.#netlist.mark}${this.#flat.scopes.length}`;
    this.#expand(module, [...this.#flat.scopes[use.scope].path, name], netOf);
  }

  /** Every pin may be an output, unless a module of that name says that it is an input. */
  #placeBox(use: Use): void {
    const ports = this.#netlist.modules.get(use.type)?.ports ?? [];
    const bits = use.connections.flatMap(({ pin, nets }, position) => {
      const port = pin === undefined ? ports[position] : ports.find(({ name }) => name === pin);
      const name = pin ?? port?.name ?? String(position + 1);
      if (nets.length > 0 && supplyLevel(name) !== undefined) {
        this.#flat.supplies.add(nets[0]);
        return [];
      }
      return nets.map((net, at) => ({
        name: nets.length > 1 ? `${name}[${at}]` : name,
        net,
        isInput: port?.direction === "input",
      }));
    });
    const outputs = bits.flatMap(({ isInput }, pin) => (isInput ? [] : [{ pin, floats: constant(0) }]));
    const cell: Cell = {
      name: use.type,
      origin: "box",
      pins: bits.map(({ name }) => name),
      outputs,
      states: [],
    };
    const slot = this.#flat.addInstance(cell, use.scope, use.name, use.line);
    bits.forEach(({ net }, pin) => (this.#flat.slotNet.items[slot + pin] = net));
  }

  /** A number such as `0` has no width of its own to get wrong. */
  #checkWidth(use: Use, pin: string, nets: readonly number[], width: number): void {
    if (nets.length === width || nets.every((net) => net < CONSTANT_BITS)) return;
    const problem = `pin ${quote(pin)} of ${this.#describe(use)} has width ${width}, but is given ${nets.length} bits`;
    throw this.#netlist.error(problem, "Make the widths equal", use.line);
  }

  #noSuchPin(use: Use, pin: string | undefined, pins: readonly string[]): Error {
    const problem = pin === undefined ? "has more connections than pins" : `has no pin ${quote(pin)}`;
    const remedy = `Its pins are ${someOf(pins) || "none"}; check that the netlist and its cells belong together`;
    return this.#netlist.error(`${this.#describe(use)} ${problem}`, remedy, use.line);
  }

  #connectedTwice(use: Use, pin: string): Error {
    return this.#netlist.error(
      `pin ${quote(pin)} of ${this.#describe(use)} is connected twice`,
      "Remove one",
      use.line,
    );
  }

  #describe({ type, name }: Use): string {
    return name ? `${type} ${quote(name)}` : `this ${type}`;
  }
}
