import { type FlatNetlist, FROM_OUTSIDE, isCombinational, NONE, UNKNOWN_BIT } from "@atspeed/design";
import { constant, type Formula, input, inputsOf, substitute } from "@atspeed/design/logic";

/** A net, or its complement. */
export interface Wire {
  readonly net: number;
  readonly inverted: boolean;
}

const [VARIES, VISITING, UNSEEN] = [2, 3, 4];
/** Stands for a cell's own state in a formula over nets. */
const STATE = -1;

/** What is left of a netlist while some ports are held: which nets are constant, and which are mere wires. */
export class Mode {
  readonly #values: Uint8Array;
  readonly #origins = new Map<number, Wire>();

  constructor(
    readonly flat: FlatNetlist,
    held: ReadonlyMap<number, 0 | 1>,
  ) {
    this.#values = new Uint8Array(flat.netCount).fill(UNSEEN);
    for (const [net, value] of held) this.#values[net] = value;
  }

  /** A formula over an instance's pins as one over nets, with the constants folded in. */
  residual(instance: number, formula: Formula): Formula {
    return this.#over(instance, formula, (net) => this.#value(net));
  }

  valueOf(instance: number, formula: Formula): 0 | 1 | undefined {
    const left = this.residual(instance, formula);
    return left.op === "constant" ? left.value : undefined;
  }

  /** The function of the cell that drives a net, over that cell's pins, if the net follows it at all times. */
  functionOf(net: number): Formula | undefined {
    const output = this.#outputOn(net);
    return !output?.floats || this.valueOf(this.flat.driver[net], output.floats) === 0
      ? output?.formula
      : undefined;
  }

  /** Follows a formula back through whatever acts as a buffer or inverter. Undefined if it is itself no wire. */
  trace(instance: number, formula: Formula): Wire | undefined {
    const start = asWire(this.residual(instance, formula));
    if (!start) return undefined;
    const origin = this.origin(start.net);
    return { net: origin.net, inverted: origin.inverted !== start.inverted };
  }

  origin(net: number): Wire {
    const passed = new Map<number, boolean>();
    let [at, inverted] = [net, false];
    while (!this.#origins.has(at) && !passed.has(at)) {
      passed.set(at, inverted);
      const formula = this.functionOf(at);
      const step = formula && asWire(this.residual(this.flat.driver[at], formula));
      if (!step) break;
      [at, inverted] = [step.net, inverted !== step.inverted];
    }
    const end = this.#origins.get(at) ?? { net: at, inverted: false };
    for (const [each, before] of passed) {
      this.#origins.set(each, { net: end.net, inverted: (end.inverted !== inverted) !== before });
    }
    return this.#origins.get(net) ?? end;
  }

  /** The port values without which the formulas cannot all have the wanted value. Of two that clash, the first stands. */
  portsNeeded(goals: readonly { instance: number; formula: Formula }[], wanted: 0 | 1): Map<number, 0 | 1> {
    const needed = new Map<number, 0 | 1>();
    const imply = (instance: number, formula: Formula, value: number): void => {
      const left = this.residual(instance, formula);
      for (const net of inputsOf(left)) {
        if (net === STATE || needed.has(net)) continue;
        for (const tried of [0, 1]) {
          const result = substitute(left, (each) => (each === net ? constant(tried) : input(each)));
          if (result.op === "constant" && result.value !== value) needed.set(net, tried ? 0 : 1);
        }
      }
    };
    for (const { instance, formula } of goals) imply(instance, formula, wanted);
    // Iterating a map also visits what is added on the way.
    for (const [net, value] of needed) {
      const formula = this.functionOf(net);
      if (formula) imply(this.flat.driver[net], formula, value);
    }
    return new Map([...needed].filter(([net]) => this.flat.driver[net] === FROM_OUTSIDE));
  }

  #outputOn(net: number): { formula?: Formula; floats?: Formula } | undefined {
    const { flat } = this;
    const instance = flat.driver[net];
    if (instance < 0 || flat.contested[net] || !isCombinational(flat.cells[instance])) return undefined;
    return flat.cells[instance].outputs.find(({ pin }) => flat.netOn(instance, pin) === net);
  }

  #over(instance: number, formula: Formula, valueOf: (net: number) => number): Formula {
    const { flat } = this;
    return substitute(formula, (pin) => {
      if (pin >= flat.cells[instance].pins.length) return input(STATE);
      const net = flat.netOn(instance, pin);
      if (net === NONE) return input(UNKNOWN_BIT);
      const value = valueOf(net);
      return value < VARIES ? constant(value) : input(net);
    });
  }

  /** Evaluates only the cone of the net, on a stack of its own. A net on a loop varies. */
  #value(net: number): number {
    const values = this.#values;
    if (values[net] <= VARIES) return values[net];
    const stack = [net];
    const known = (each: number): number => {
      if (values[each] === UNSEEN) stack.push(each);
      return values[each];
    };
    while (stack.length > 0) {
      const depth = stack.length;
      const top = stack[depth - 1];
      if (values[top] > VARIES) {
        values[top] = VISITING;
        const { formula, floats } = this.#outputOn(top) ?? {};
        const [result, floating] = [formula, floats].map(
          (each) => each && this.#over(this.flat.driver[top], each, known),
        );
        if (stack.length > depth) continue;
        const drives = !floating || (floating.op === "constant" && floating.value === 0);
        values[top] = drives && result?.op === "constant" ? result.value : VARIES;
      }
      stack.pop();
    }
    return values[net];
  }
}

function asWire(formula: Formula): Wire | undefined {
  const nets = inputsOf(formula);
  if (nets.length !== 1 || nets[0] === STATE) return undefined;
  const [ifZero, ifOne] = [0, 1].map((value) => substitute(formula, () => constant(value)));
  if (ifZero.op !== "constant" || ifOne.op !== "constant" || ifZero.value === ifOne.value) return undefined;
  return { net: nets[0], inverted: ifZero.value === 1 };
}
