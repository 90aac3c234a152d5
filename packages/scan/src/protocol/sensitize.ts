// Which ports to hold so that a pin becomes a constant, or a wire from somewhere useful. This is the path
// sensitization of test generation, with ports as the only inputs. It sees only a few gates and overlooks
// reconvergence, so what it finds is a proposal, which tracing the chains then tries.
import { combine, constant, type Formula, not } from "@atspeed/design/logic";
import type { Levels, Mode, Term } from "./mode.js";
import type { Bit, Driver } from "./structure.js";

const LIMITS = {
  /** Real gates between a pin and a port: wires do not count. */
  gates: 8,
  ports: 6,
  /** Formulas visited for one pin. */
  steps: 1500,
} as const;

/** Each solution extends the levels that were held before. */
type Solutions = Generator<Levels, void>;

/** The ways to give a term a value. */
export function holdsForValue(mode: Mode, { instance, formula }: Term, value: 0 | 1): Levels[] {
  const walk = new Walk(mode, () => false);
  return nearest((gates) => walk.justify(mode.residual(instance, formula), value, new Map(), gates));
}

/** The ways to make a formula over nodes follow one for which `isSource` holds. */
export function holdsForWire(mode: Mode, formula: Formula, isSource: (node: number) => boolean): Levels[] {
  const walk = new Walk(mode, isSource);
  return nearest((gates) => walk.sensitize(formula, new Map(), gates));
}

/** Looks deeper and deeper, so that the logic on one side of a multiplexer does not hide a port on the other. */
function nearest(within: (gates: number) => Solutions): Levels[] {
  for (let gates = 1; gates <= LIMITS.gates; gates++) {
    const found = [...within(gates)];
    if (found.length > 0) return [...found, ...within(gates + 1)];
  }
  return [];
}

/** Formulas are over nodes, and `gates` is how many more may be passed. */
class Walk {
  #steps = 0;

  constructor(
    readonly mode: Mode,
    readonly isSource: (node: number) => boolean,
  ) {}

  *justify(formula: Formula, value: number, held: Levels, gates: number): Solutions {
    if (this.#steps++ > LIMITS.steps) return;

    if (formula.op === "constant") {
      if (formula.value === value) yield held;
    } else if (formula.op === "not") {
      yield* this.justify(formula.operand, 1 - value, held, gates);
    } else if (formula.op === "input") {
      const { node, inverted } = this.mode.origin(formula.index);
      yield* this.#justifyNode(node, value ^ Number(inverted) ? 1 : 0, held, gates);
    } else if (formula.op === "xor") {
      const [first, ...rest] = formula.operands;
      for (const level of [0, 1]) {
        for (const next of this.justify(first, level, held, gates))
          yield* this.justify(combine("xor", rest), value ^ level, next, gates);
      }
    } else if (value === (formula.op === "or" ? 1 : 0)) {
      for (const operand of formula.operands) yield* this.justify(operand, value, held, gates);
    } else {
      const [first, ...rest] = formula.operands;
      for (const next of this.justify(first, value, held, gates))
        yield* this.justify(combine(formula.op, rest), value, next, gates);
    }
  }

  *sensitize(formula: Formula, held: Levels, gates: number): Solutions {
    if (this.#steps++ > LIMITS.steps || formula.op === "constant") return;
    if (formula.op === "not") return yield* this.sensitize(formula.operand, held, gates);
    if (formula.op === "input")
      return yield* this.#sensitizeNode(this.mode.origin(formula.index).node, held, gates);

    const { op, operands } = formula;
    for (const [at, operand] of operands.entries()) {
      const sides = combine(op, operands.toSpliced(at, 1));
      for (const passing of { and: [1], or: [0], xor: [0, 1] }[op]) {
        for (const next of this.justify(sides, passing, held, gates))
          yield* this.sensitize(operand, next, gates);
      }
    }
  }

  *#justifyNode(node: number, value: 0 | 1, held: Levels, gates: number): Solutions {
    if (this.mode.isPort(node)) {
      if (held.get(node) === value) yield held;
      else if (!held.has(node) && held.size < LIMITS.ports) yield new Map(held).set(node, value);
      return;
    }
    if (gates === 0) return;

    const bit = this.mode.structure.bitAt(node);
    for (const { data, when } of bit ? this.#settling(bit) : this.#drives(node)) {
      for (const next of this.justify(when, 1, held, gates - 1))
        yield* this.justify(data, value, next, gates - 1);
    }
  }

  *#sensitizeNode(node: number, held: Levels, gates: number): Solutions {
    const { mode } = this;
    if (this.isSource(node) && !held.has(node)) {
      // The chip must leave a two-way pin to the tester.
      const drivers = mode.structure.portOn.has(node) ? mode.activeDrivers(node) : [];
      yield* this.justify(this.#allOff(drivers), 1, held, gates);
    }
    if (gates === 0 || mode.structure.bitAt(node)) return;

    for (const { data, when } of this.#drives(node)) {
      for (const next of this.justify(when, 1, held, gates - 1)) yield* this.sensitize(data, next, gates - 1);
    }
  }

  /** A latch or a plain flip-flop with constant data has that value once it has been clocked. */
  #settling({ instance, state: { scan, data, clear, preset } }: Bit): Drive[] {
    if (scan) return [];
    const unforced = not(combine("or", [clear, preset]));
    return [{ data: this.mode.residual(instance, data), when: this.mode.residual(instance, unforced) }];
  }

  #drives(net: number): Drive[] {
    const drivers = this.mode.activeDrivers(net);
    // Parallel drivers compute the same, so one stands for all.
    const distinct = drivers.filter(({ output }, at) => at === 0 || output.floats).slice(0, LIMITS.ports);

    return distinct.flatMap(({ instance, output: { formula, floats } }, at) => {
      if (!formula) return [];
      const isOn = floats ? [not(this.mode.residual(instance, floats))] : [];
      const when = combine("and", [...isOn, this.#allOff(distinct.toSpliced(at, 1))]);
      return [{ data: this.mode.residual(instance, formula), when }];
    });
  }

  #allOff(drivers: readonly Driver[]): Formula {
    const off = ({ instance, output }: Driver): Formula =>
      this.mode.residual(instance, output.floats ?? constant(0));
    return combine("and", drivers.map(off));
  }
}

/** A node has the value of `data` while `when` is 1. */
interface Drive {
  readonly data: Formula;
  readonly when: Formula;
}
