// Holding some ports makes nets constant, and turns gates into wires: a multiplexer with a constant select is one.
// Constants spread forward from the held ports once. Wires are followed backward, only where a question is asked.
import { FROM_OUTSIDE, NONE } from "@atspeed/design";
import { constant, type Formula, input, inputsOf, substitute } from "@atspeed/design/logic";
import type { Bit, Driver, Structure } from "./structure.js";

/** A node, or its complement. */
export interface Wire {
  readonly node: number;
  readonly inverted: boolean;
}

/** A formula over the pins and states of one instance. */
export interface Term {
  readonly instance: number;
  readonly formula: Formula;
}

/** By node. */
export type Levels = ReadonlyMap<number, 0 | 1>;

const VARIES = 2;
/** In place of a node. */
const SEVERAL = -2;
const IS_ZERO = -3;
const IS_ONE = -4;

/** What is left of a netlist while some ports, and perhaps some flip-flops, keep their values. */
export class Mode {
  /** How many nodes the held ones make constant. */
  readonly constants: number;
  readonly #values: Uint8Array;
  /** Per node, 1 + 2 * its origin + whether it is inverted, or 0 if that has not been asked yet. */
  #origins?: Int32Array;

  constructor(
    readonly structure: Structure,
    held: Levels,
  ) {
    this.#values = new Uint8Array(structure.nodeCount).fill(VARIES);
    this.constants = this.#spread(held);
  }

  levelOf(node: number): 0 | 1 | undefined {
    const value = this.#values[node];
    return value === VARIES ? undefined : (value as 0 | 1);
  }

  valueOf(instance: number, formula: Formula): 0 | 1 | undefined {
    const value = this.#evaluate(instance, formula);
    return value === VARIES ? undefined : (value as 0 | 1);
  }

  /** A formula over an instance's pins as one over nodes, with the constants folded in. */
  residual(instance: number, formula: Formula): Formula {
    return substitute(formula, (index) => {
      const node = this.structure.nodeOf(instance, index);
      return this.#values[node] === VARIES ? input(node) : constant(this.#values[node]);
    });
  }

  /** Whether no asynchronous set or clear can act. */
  isUnforced({ instance, state }: Bit): boolean {
    return this.valueOf(instance, state.clear) === 0 && this.valueOf(instance, state.preset) === 0;
  }

  /** Whether nothing can change the level that a bit has in this mode. */
  keeps({ node, instance, state }: Bit): boolean {
    const level = this.#values[node];
    const [keeping, opposing] = level === 1 ? [state.preset, state.clear] : [state.clear, state.preset];
    if (level === VARIES || this.valueOf(instance, opposing) !== 0) return false;
    if (this.valueOf(instance, keeping) === 1) return true;
    if (!state.clock) return false;

    const clock = this.valueOf(instance, state.clock);
    const isStill = state.kind === "latch" ? clock === 0 : clock !== undefined;
    return isStill || this.valueOf(instance, state.data) === level;
  }

  /**
   * Lets a held bit vary, and with it all that it alone kept constant, short of the bits that are still `held`.
   * Returns the instances that read any of this. No wire may have been followed yet.
   */
  release(bit: Bit, held: Levels): number[] {
    const { structure } = this;
    const touched = [bit.instance];
    this.#values[bit.node] = VARIES;

    // Iterating an array also visits what is added on the way.
    for (const instance of touched) {
      this.#forEachDriven(instance, (node) => {
        if (this.#values[node] === VARIES || held.has(node) || this.#follow(node) !== VARIES) return;
        this.#values[node] = VARIES;
        for (const user of structure.readersOf(node)) touched.push(user);
      });
    }
    return touched;
  }

  /** The drivers of a net that are not switched off. */
  activeDrivers(net: number): Driver[] {
    const drivers = this.structure.driversOf(net);
    return drivers.filter(
      ({ instance, output }) => !output.floats || this.valueOf(instance, output.floats) !== 1,
    );
  }

  alwaysDrives({ instance, output }: Driver): boolean {
    return !output.floats || this.valueOf(instance, output.floats) === 0;
  }

  /** Whether a port drives this node and nothing in the chip does. */
  isPort(node: number): boolean {
    const { flat, portOn } = this.structure;
    return portOn.has(node) && (flat.driver[node] === FROM_OUTSIDE || this.activeDrivers(node).length === 0);
  }

  /** What a node follows at all times: the function of its driver, or the data of a latch that stays open. */
  definitionOf(node: number): Term | undefined {
    const bit = this.structure.bitAt(node);
    if (bit) return this.#staysOpen(bit) ? { instance: bit.instance, formula: bit.state.data } : undefined;

    const { flat } = this.structure;
    const instance = flat.driver[node];
    const only = instance >= 0 && !flat.contested[node] ? flat.cells[instance].outputs : undefined;
    // Nearly every net is of this kind, and is spared the lists.
    if (only?.length === 1 && only[0].formula && !only[0].floats)
      return { instance, formula: only[0].formula };

    const drivers = this.activeDrivers(node);
    const first = drivers.at(0);
    // Several drivers that cannot float are parallel ones, which compute the same.
    const isSole = drivers.length === 1 || drivers.every(({ output }) => !output.floats);
    if (!first?.output.formula || !isSole || !this.alwaysDrives(first)) return undefined;
    return { instance: first.instance, formula: first.output.formula };
  }

  /** Follows a formula back through whatever acts as a buffer or inverter. Undefined if it is itself no wire. */
  trace(instance: number, formula: Formula): Wire | undefined {
    const start = this.#asWire(instance, formula);
    if (!start) return undefined;
    const origin = this.origin(start.node);
    return { node: origin.node, inverted: origin.inverted !== start.inverted };
  }

  /** The node before this one, if only a wire lies between them. */
  wireInto(node: number): Wire | undefined {
    const term = this.definitionOf(node);
    return term && this.#asWire(term.instance, term.formula);
  }

  /** The port, stored bit or real gate that a node shows. */
  origin(node: number): Wire {
    const origins = (this.#origins ??= new Int32Array(this.#values.length));
    if (origins[node] !== 0) return wireOf(origins[node]);

    const passed: number[] = [];
    let at = node;
    let inverted = 0;

    // Each node is first its own origin, so that a ring of wires ends.
    while (origins[at] === 0) {
      origins[at] = 1 + 2 * at;
      const step = this.wireInto(at);
      if (!step) break;
      passed.push(2 * at + inverted);
      at = step.node;
      inverted ^= Number(step.inverted);
    }

    const end = (origins[at] - 1) ^ inverted;
    for (const each of passed) origins[each >> 1] = 1 + (end ^ (each & 1));
    return wireOf(origins[node]);
  }

  /** The port values without which the terms cannot all have the wanted value. Of two that clash, the first stands. */
  portsNeeded(goals: readonly Term[], wanted: 0 | 1): Levels {
    const needed = new Map<number, 0 | 1>();
    const imply = ({ instance, formula }: Term, value: number): void => {
      const left = this.residual(instance, formula);
      for (const node of inputsOf(left)) {
        if (needed.has(node)) continue;
        for (const tried of [0, 1]) {
          const result = substitute(left, (each) => (each === node ? constant(tried) : input(each)));
          if (result.op === "constant" && result.value !== value) needed.set(node, tried ? 0 : 1);
        }
      }
    };

    // A reset tree has many leaves on one net, and all of them say the same.
    let before: Wire | undefined;
    for (const goal of goals) {
      const wire = this.#asWire(goal.instance, goal.formula);
      if (!wire || !sameWire(wire, before)) imply(goal, wanted);
      before = wire;
    }
    // Iterating a map also visits what is added on the way.
    for (const [node, value] of needed) {
      const term = this.definitionOf(node);
      if (term) imply(term, value);
    }
    return new Map([...needed].filter(([node]) => this.isPort(node)));
  }

  #asWire(instance: number, formula: Formula): Wire | undefined {
    // Most questions are about a pin, a buffer or an inverter.
    const literal = formula.op === "not" ? formula.operand : formula;
    if (literal.op === "input") {
      const node = this.structure.nodeOf(instance, literal.index);
      return this.#values[node] === VARIES ? { node, inverted: literal !== formula } : undefined;
    }

    const node = this.#soleInput(instance, formula);
    if (node < 0) return undefined;

    this.#values[node] = 0;
    const ifZero = this.#evaluate(instance, formula);
    this.#values[node] = 1;
    const ifOne = this.#evaluate(instance, formula);
    this.#values[node] = VARIES;
    return ifZero === ifOne ? undefined : { node, inverted: ifZero === 1 };
  }

  /** The one node that is left in a formula once the constants are folded in, or `SEVERAL`, or the constant. */
  #soleInput(instance: number, formula: Formula): number {
    if (formula.op === "constant") return IS_ZERO - formula.value;
    if (formula.op === "input") {
      const node = this.structure.nodeOf(instance, formula.index);
      return this.#values[node] === VARIES ? node : IS_ZERO - this.#values[node];
    }
    if (formula.op === "not") {
      const inner = this.#soleInput(instance, formula.operand);
      return inner > IS_ZERO ? inner : IS_ZERO + IS_ONE - inner;
    }

    const { op, operands } = formula;
    const deciding = op === "and" ? IS_ZERO : op === "or" ? IS_ONE : undefined;
    let sole = NONE;
    let parity = 0;
    for (let at = 0; at < operands.length; at++) {
      const node = this.#soleInput(instance, operands[at]);
      if (node === deciding) return node;
      if (node <= IS_ZERO) parity ^= IS_ZERO - node;
      else sole = sole === NONE || sole === node ? node : SEVERAL;
    }
    return sole !== NONE ? sole : op === "and" ? IS_ONE : IS_ZERO - parity;
  }

  #staysOpen(bit: Bit): boolean {
    const { kind, clock } = bit.state;
    return kind === "latch" && !!clock && this.valueOf(bit.instance, clock) === 1 && this.isUnforced(bit);
  }

  /** A net on a loop becomes constant only if something outside the loop decides it. Returns how many do. */
  #spread(held: Levels): number {
    const { structure } = this;
    const pending = [...structure.ties];
    let assigned = 0;
    const assign = (node: number, value: number): void => {
      if (value === VARIES) return;
      assigned++;
      this.#values[node] = value;
      for (const user of structure.readersOf(node)) pending.push(user);
    };
    const update = (node: number): void => {
      if (this.#values[node] === VARIES) assign(node, this.#follow(node));
    };

    // Resets and scan enables reach every flip-flop, and make none of them constant.
    const storesLevels = [...held.keys()].some((node) => structure.bitAt(node));
    for (const [node, value] of held) assign(node, value);
    for (let instance = pending.pop(); instance !== undefined; instance = pending.pop())
      if (!structure.isPlainFlipFlop[instance] || storesLevels) this.#forEachDriven(instance, update);
    return assigned;
  }

  /** The states of an instance, and then the nets on its outputs. */
  #forEachDriven(instance: number, visit: (node: number) => void): void {
    const { structure } = this;
    const { pins, states, outputs } = structure.flat.cells[instance];
    for (let index = 0; index < states.length; index++)
      visit(structure.nodeOf(instance, pins.length + index));

    for (const { pin } of outputs) {
      const net = structure.flat.netOn(instance, pin);
      if (net !== NONE) visit(net);
    }
  }

  #follow(node: number): number {
    const term = this.definitionOf(node);
    return term ? this.#evaluate(term.instance, term.formula) : VARIES;
  }

  #evaluate(instance: number, formula: Formula): number {
    if (formula.op === "input") return this.#values[this.structure.nodeOf(instance, formula.index)];
    if (formula.op === "constant") return formula.value;
    if (formula.op === "not") {
      const value = this.#evaluate(instance, formula.operand);
      return value === VARIES ? VARIES : 1 - value;
    }

    const { op, operands } = formula;
    const deciding = op === "and" ? 0 : op === "or" ? 1 : NONE;
    let result = op === "and" ? 1 : 0;
    for (let at = 0; at < operands.length; at++) {
      const value = this.#evaluate(instance, operands[at]);
      if (value === deciding) return value;
      if (value === VARIES) result = VARIES;
      else if (op === "xor" && result !== VARIES) result ^= value;
    }
    return result;
  }
}

/** From an entry of `#origins`. */
function wireOf(entry: number): Wire {
  return { node: (entry - 1) >> 1, inverted: entry % 2 === 0 };
}

export function sameWire(a?: Wire, b?: Wire): boolean {
  return a?.node === b?.node && a?.inverted === b?.inverted;
}
