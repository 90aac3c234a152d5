import {
  type Cell,
  type CellOutput,
  type FlatNetlist,
  FROM_OUTSIDE,
  NONE,
  type PortBit,
  type State,
  UNKNOWN_BIT,
} from "@atspeed/design";
import { inputsOf } from "@atspeed/design/logic";

/** One stored bit of one instance. */
export interface Bit {
  /** Nets and bits are numbered together, as nodes: the nets first. */
  readonly node: number;
  readonly instance: number;
  /** Its place among the cell's states. */
  readonly index: number;
  readonly state: State;
}

export interface Driver {
  readonly instance: number;
  readonly output: CellOutput;
}

/** A flat netlist, indexed for walking in both directions. */
export class Structure {
  readonly bits: Bit[] = [];
  readonly flipFlops: Bit[];
  readonly hasScanCells: boolean;
  /** By net, the port through which a tester can drive it. */
  readonly portOn = new Map<number, PortBit>();
  /** The instances with an output that needs no input. */
  readonly ties: number[] = [];
  /** Per instance, 1 if it has flip-flops and its outputs show nothing else. */
  readonly isPlainFlipFlop: Uint8Array;
  /** For the nets that have several: finding them means going through all that such a net reaches. */
  readonly #drivers = new Map<number, readonly Driver[]>();
  readonly #firstBit: Int32Array;
  /** Made when first asked for, which a design with no port to hold never does. */
  #users?: UserIndex;

  constructor(readonly flat: FlatNetlist) {
    this.#firstBit = new Int32Array(flat.cells.length);
    this.isPlainFlipFlop = new Uint8Array(flat.cells.length);
    const kinds = new Map<Cell, CellKind>();
    flat.cells.forEach((cell, instance) => {
      let kind = kinds.get(cell);
      if (!kind) kinds.set(cell, (kind = kindOf(cell)));
      if (kind === "tie") this.ties.push(instance);
      if (kind === "plain flip-flop") this.isPlainFlipFlop[instance] = 1;

      this.#firstBit[instance] = this.bits.length;
      for (let index = 0; index < cell.states.length; index++)
        this.bits.push({ node: this.nodeCount, instance, index, state: cell.states[index] });
    });
    this.flipFlops = this.bits.filter(({ state }) => state.kind === "flip-flop");
    this.hasScanCells = this.flipFlops.some(({ state }) => state.scan);

    for (const port of flat.ports) {
      if (port.direction === "input" && !this.portOn.has(port.net)) this.portOn.set(port.net, port);
    }
    for (const port of flat.ports) {
      if (port.direction !== "inout" || this.portOn.has(port.net)) continue;
      const canFloat = ({ output }: Driver): boolean => !!output.floats && !!output.formula;
      if (this.driversOf(port.net).every(canFloat)) this.portOn.set(port.net, port);
    }
  }

  get nodeCount(): number {
    return this.flat.netCount + this.bits.length;
  }

  bitAt(node: number): Bit | undefined {
    return node < this.flat.netCount ? undefined : this.bits[node - this.flat.netCount];
  }

  /** A scan cell, or any flip-flop if the design has none. */
  isMeantForChain({ state }: Bit): boolean {
    return !!state.scan || (!this.hasScanCells && state.kind === "flip-flop");
  }

  /** Whether a cell with a latch is a clock gate: its output reads a pin too. */
  gatesClock(instance: number): boolean {
    const { outputs, pins } = this.flat.cells[instance];
    return outputs.some(({ formula }) => formula && inputsOf(formula)[0] < pins.length);
  }

  bitsOf(instance: number): Bit[] {
    const first = this.#firstBit[instance];
    return this.bits.slice(first, first + this.flat.cells[instance].states.length);
  }

  /** The node that an input of a cell's formula reads. An open pin reads the unknown net. */
  nodeOf(instance: number, input: number): number {
    const { flat } = this;
    const pinCount = flat.cells[instance].pins.length;
    if (input >= pinCount) return flat.netCount + this.#firstBit[instance] + input - pinCount;
    const net = flat.netOn(instance, input);
    return net === NONE ? UNKNOWN_BIT : net;
  }

  /** The instances with any pin on a net. */
  usersOf(net: number): Int32Array {
    const { start, users } = (this.#users ??= indexUsers(this.flat));
    return users.subarray(start[net], start[net + 1]);
  }

  /** The instances that a node's value can matter to. */
  readersOf(node: number): Iterable<number> {
    const bit = this.bitAt(node);
    return bit ? [bit.instance] : this.usersOf(node);
  }

  driversOf(net: number): readonly Driver[] {
    const first = this.flat.driver[net];
    if (first === NONE || first === FROM_OUTSIDE) return [];
    if (!this.flat.contested[net]) return this.#outputsOn(net, [first]);

    const drivers = this.#drivers.get(net) ?? this.#outputsOn(net, new Set(this.usersOf(net)));
    this.#drivers.set(net, drivers);
    return drivers;
  }

  #outputsOn(net: number, instances: Iterable<number>): Driver[] {
    const { flat } = this;
    const drivers: Driver[] = [];
    for (const instance of instances) {
      for (const output of flat.cells[instance].outputs)
        if (flat.netOn(instance, output.pin) === net) drivers.push({ instance, output });
    }
    return drivers;
  }

  portName(net: number): string {
    return this.portOn.get(net)?.name ?? this.flat.netName(net);
  }

  /** A bit goes by its instance, and by its place there if the cell has several. */
  bitName({ instance, index }: Bit): string {
    const name = this.flat.instanceName(instance);
    return this.flat.cells[instance].states.length > 1 ? `${name}[${index}]` : name;
  }
}

type CellKind = "tie" | "plain flip-flop" | "other";

function kindOf({ pins, states, outputs }: Cell): CellKind {
  if (outputs.some(({ formula }) => formula?.op === "constant")) return "tie";
  const showsState = ({ formula, floats }: CellOutput): boolean =>
    !!formula && !floats && inputsOf(formula)[0] >= pins.length;
  const isPlain =
    states.length > 0 && states.every(({ kind }) => kind === "flip-flop") && outputs.every(showsState);
  return isPlain ? "plain flip-flop" : "other";
}

/** The users of net `n` stand from `start[n]` up to `start[n + 1]`. */
interface UserIndex {
  readonly start: Int32Array;
  readonly users: Int32Array;
}

function indexUsers(flat: FlatNetlist): UserIndex {
  const start = new Int32Array(flat.netCount + 1);
  const slotNets = flat.slotNet.items;
  for (let slot = 0; slot < flat.slotNet.length; slot++) if (slotNets[slot] !== NONE) start[slotNets[slot]]++;
  for (let net = 1; net < start.length; net++) start[net] += start[net - 1];

  const users = new Int32Array(start[flat.netCount]);
  for (let instance = flat.cells.length - 1; instance >= 0; instance--) {
    for (let pin = 0; pin < flat.cells[instance].pins.length; pin++) {
      const net = flat.netOn(instance, pin);
      if (net !== NONE) users[--start[net]] = instance;
    }
  }
  return { start, users };
}
