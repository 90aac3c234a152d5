import { type InputError, IntList } from "@atspeed/circuit";
import { quote } from "@atspeed/text";
import { type Cell, isCombinational } from "../cells/cell.js";
import { SOURCES } from "../cells/primitives.js";
import { simplify } from "../logic/decompose.js";
import { combine, type Formula, input, inputsOf, substitute } from "../logic/formula.js";
import { CONSTANT_BITS } from "../netlist/bits.js";
import type { Module, Port } from "../netlist/module.js";
import type { Netlist } from "../netlist/netlist.js";

/** A pin with nothing on it, or a net that no cell drives. */
export const NONE = -1;
/** As a net's driver: a port of the top module. */
export const FROM_OUTSIDE = -2;

/** One instance of a module in the hierarchy. */
interface Scope {
  readonly module: Module;
  readonly path: readonly string[];
  /** The path as it stands before a name: `u0/u1/`. */
  readonly prefix: string;
  /** Per bit of the module, its net. */
  readonly nets: Int32Array;
}

export interface PortBit {
  /** Unique among the ports. */
  readonly name: string;
  /** As the netlist spells it. */
  readonly port: string;
  readonly index?: number;
  readonly direction: Port["direction"];
  readonly line: number;
  net: number;
}

/** Upper bounds on what a module flattens to. */
export interface Size {
  instances: number;
  nets: number;
  pins: number;
}

/** A design without hierarchy: leaf cells on nets. A slot is one pin of one instance. */
export class FlatNetlist {
  readonly scopes: Scope[] = [];
  readonly ports: PortBit[] = [];
  /** Per instance. */
  readonly cells: Cell[];
  readonly localNames: string[];
  readonly scopeOf: IntList;
  readonly lines: IntList;
  readonly firstSlot: IntList;
  readonly slotNet: IntList;
  /** Per net, its scope and the bit that it is there. */
  readonly netScope: IntList;
  readonly netBit: IntList;
  /** Per instance that is a `reg`, that bit of its module. */
  readonly registerBits = new Map<number, number>();
  /** Nets on power pins. */
  supplies = new Set<number>();
  /** Per type, the instances that have no logic. */
  readonly skipped = new Map<string, number>();
  /** Those of them that a signal reaches, such as antenna diodes: SDF gives their wires delays. */
  readonly skippedNames = new Set<string>();
  area = 0;
  /** Per net, once `settle` has run: its instance, `FROM_OUTSIDE` or `NONE`. */
  driver = new Int32Array(0);
  /** Per net, 1 if several tri-state outputs, black boxes or parallel drivers are on it. */
  contested = new Uint8Array(0);
  #parent: IntList;

  constructor(
    readonly netlist: Netlist,
    readonly top: Module,
    most: Size,
  ) {
    // Growing these would leave twice their size behind as garbage. `settle` trims them.
    this.cells = new Array<Cell>(most.instances);
    this.localNames = new Array<string>(most.instances);
    this.scopeOf = new IntList(most.instances);
    this.lines = new IntList(most.instances);
    this.firstSlot = new IntList(most.instances);
    this.slotNet = new IntList(most.pins);
    this.netScope = new IntList(most.nets);
    this.netBit = new IntList(most.nets);
    this.#parent = new IntList(most.nets);
  }

  get netCount(): number {
    return this.netBit.length;
  }

  addNet(scope: number, bit: number): number {
    this.#parent.push(this.netCount);
    this.netScope.push(scope);
    this.netBit.push(bit);
    return this.netCount - 1;
  }

  /** Adds an instance with nothing on its pins, and returns its first slot. */
  addInstance(cell: Cell, scope: number, name: string, line: number): number {
    const first = this.slotNet.length;
    this.cells[this.lines.length] = cell;
    this.localNames[this.lines.length] = name;
    this.scopeOf.push(scope);
    this.lines.push(line);
    this.firstSlot.push(first);
    for (let pin = 0; pin < cell.pins.length; pin++) this.slotNet.push(NONE);
    return first;
  }

  join(target: number, source: number): void {
    this.#parent.items[this.rootOf(target)] = this.rootOf(source);
  }

  netOn(instance: number, pin: number): number {
    return this.slotNet.items[this.firstSlot.items[instance] + pin];
  }

  /** An inout port is an input unless something inside drives it. */
  isInput({ direction, net }: PortBit): boolean {
    return direction !== "output" && this.driver[net] === FROM_OUTSIDE;
  }

  netName(net: number): string {
    const { module, prefix } = this.scopes[this.netScope.items[net]];
    return prefix + module.bitName(this.netBit.items[net]);
  }

  /** Every name that a net has, in each module that it passes. */
  namedNets(): [name: string, net: number][] {
    return this.scopes.flatMap(({ module, prefix, nets }) =>
      Array.from(nets, (net, bit): [string, number] => [prefix + module.bitName(bit), net]).slice(
        CONSTANT_BITS,
      ),
    );
  }

  /** An instance without a name goes by its first output's net. */
  instanceName(instance: number): string {
    const local = this.localNames[instance];
    if (local) return this.scopes[this.scopeOf.items[instance]].prefix + local;
    const cell = this.cells[instance];
    const net = cell.outputs.map(({ pin }) => this.netOn(instance, pin)).find((each) => each !== NONE);
    return `${net === undefined ? instance : this.netName(net)}${this.netlist.mark}${cell.name}`;
  }

  /** Makes joined nets one, under the name at their driver, and finds each net's driver. */
  settle(): void {
    this.cells.length = this.localNames.length = this.lines.length;
    const slots = this.slotNet.items;
    const driver = new Int32Array(this.netCount).fill(NONE);
    const contested = new Uint8Array(this.netCount);
    const named = new Int32Array(this.netCount);
    const drive = (net: number, by: number, line: number): void => {
      const root = this.rootOf(net);
      if (driver[root] !== NONE) throw this.#secondDriver(net, driver[root], line);
      driver[root] = by;
      named[root] = net;
    };
    for (const { direction, net, line } of this.ports)
      if (direction === "input") drive(net, FROM_OUTSIDE, line);
    const weak: [instance: number, net: number][] = [];
    this.cells.forEach((cell, instance) => {
      for (const { pin, floats } of cell.outputs) {
        const net = this.netOn(instance, pin);
        if (net === NONE) continue;
        if (floats) weak.push([instance, net]);
        else if (this.#isParallel(instance, driver[this.rootOf(net)], net))
          contested[named[this.rootOf(net)]] = 1;
        else drive(net, instance, this.lines.items[instance]);
      }
    });
    // A black box's pin is an output only if nothing else drives its net.
    const isBox = (instance: number): number => Number(this.cells[instance].origin === "box");
    const isWeak = new Uint8Array(this.netCount);
    for (const [instance, net] of weak.sort((a, b) => isBox(a[0]) - isBox(b[0]))) {
      const root = this.rootOf(net);
      if (isWeak[root]) contested[named[root]] = 1;
      else if (driver[root] === NONE || !isBox(instance)) {
        drive(net, instance, this.lines.items[instance]);
        isWeak[root] = 1;
      }
    }
    for (const { direction, net, line } of this.ports) {
      if (direction !== "inout") continue;
      if (driver[this.rootOf(net)] === NONE) drive(net, FROM_OUTSIDE, line);
    }

    const final = (net: number): number => {
      const root = this.rootOf(net);
      return driver[root] === NONE ? root : named[root];
    };
    for (let slot = 0; slot < this.slotNet.length; slot++)
      if (slots[slot] !== NONE) slots[slot] = final(slots[slot]);
    for (const port of this.ports) port.net = final(port.net);
    for (const { nets } of this.scopes)
      for (let bit = 0; bit < nets.length; bit++) nets[bit] = final(nets[bit]);
    this.supplies = new Set([...this.supplies].map(final));
    for (let net = 0; net < driver.length; net++) driver[net] = driver[this.rootOf(net)];
    this.driver = driver;
    this.contested = contested;
    this.#parent = new IntList();
  }

  /** Whether two instances drive a net with the same function of the same nets, as is done for strength. */
  #isParallel(instance: number, first: number, net: number): boolean {
    if (first < 0 || first === instance) return false;

    const [one, other] = [instance, first].map((each) => this.#functionOn(each, this.rootOf(net)));
    if (!one || !other) return false;
    const difference = simplify(combine("xor", [one, other]));
    return difference.op === "constant" && difference.value === 0;
  }

  /** What a cell without state drives on a net, as a function of nets. */
  #functionOn(instance: number, root: number): Formula | undefined {
    const cell = this.cells[instance];
    const rootOn = (pin: number): number =>
      this.netOn(instance, pin) === NONE ? NONE : this.rootOf(this.netOn(instance, pin));
    const formula = cell.outputs.find(({ pin }) => rootOn(pin) === root)?.formula;
    if (!formula || !isCombinational(cell) || inputsOf(formula).some((pin) => rootOn(pin) === NONE))
      return undefined;
    return substitute(formula, (pin) => input(rootOn(pin)));
  }

  /** Until `settle` has run: the net that stands for all that are joined to this one. */
  rootOf(net: number): number {
    const parent = this.#parent.items;
    while (parent[net] !== net) {
      parent[net] = parent[parent[net]];
      net = parent[net];
    }
    return net;
  }

  #secondDriver(net: number, first: number, line: number): InputError {
    const firstLine = first === FROM_OUTSIDE ? 0 : this.lines.items[first];
    const other = firstLine
      ? `on line ${firstLine}`
      : first === FROM_OUTSIDE
        ? "an input port"
        : first < SOURCES.length
          ? "a constant"
          : quote(this.instanceName(first));
    return this.netlist.error(
      `net ${quote(this.netName(net))} has a second driver; the first is ${other}`,
      "Remove one of them, or give it a net of its own",
      line || this.top.line,
    );
  }
}
