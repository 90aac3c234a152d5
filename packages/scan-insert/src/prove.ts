// Proves that a design with scan does what it did, while the test inputs are 0. The proof is an induction over the
// original cells. Every net that such a cell drives, and every bit that it stores, is one variable in both designs.
// It is then enough that each of those cells sees the same function of these variables in both, and each output too.
// Only added gates are expanded, so every query is tiny, loops do no harm, and the time grows with the design.
import { type FlatNetlist, FROM_OUTSIDE, isCombinational, NONE } from "@atspeed/design";
import { combine, constant, type Formula, input, substitute } from "@atspeed/design/logic";
import { not, Solver } from "@atspeed/sat";

/** The instances and ports at which the two differ, or may. Empty if they are equivalent. */
export function differences(
  before: FlatNetlist,
  after: FlatNetlist,
  zeroInputs: readonly string[],
): string[] {
  const variables = new Map<string, number>();
  const variable = (key: string): Formula =>
    input(variables.get(key) ?? variables.set(key, variables.size).size - 1);
  const names = before.cells.map((_, instance) => before.instanceName(instance));
  const known = new Set(names);
  const [old, now] = [before, after].map(
    (flat) => new Side(flat, before, known, new Set(zeroInputs), variable),
  );
  const isSame = prover();

  const different = before.ports.flatMap(({ name, net }) => {
    const twin = now.ports.get(name);
    return twin !== undefined && isSame(old.net(net), now.net(twin)) ? [] : [name];
  });

  before.cells.forEach((cell, instance) => {
    if (cell.origin === "primitive" && cell.pins.length === 1) return;
    const twin = now.instances.get(names[instance]);
    if (twin === undefined || !behavesAlike(old, instance, now, twin, isSame))
      different.push(names[instance]);
  });
  return different;
}

function behavesAlike(
  old: Side,
  instance: number,
  now: Side,
  twin: number,
  isSame: (a: Formula, b: Formula) => boolean,
): boolean {
  const [cell, other] = [old.flat.cells[instance], now.flat.cells[twin]];
  // An open input has no defined value, so whatever it is given keeps the design as it was.
  const oldInput = (index: number): Formula => {
    const namesake =
      index < cell.pins.length && old.flat.netOn(instance, index) === NONE
        ? other.pins.indexOf(cell.pins[index])
        : NONE;
    return namesake === NONE ? old.input(instance, index) : now.input(twin, namesake);
  };

  if (cell.states.length === 0)
    return (
      cell.name === other.name && cell.pins.every((_, pin) => isSame(oldInput(pin), now.input(twin, pin)))
    );
  return (
    cell.states.length === other.states.length &&
    cell.states.every((state, at) => {
      const roles = (["data", "clock", "clear", "preset"] as const).map((role) => [
        state[role],
        other.states[at][role],
      ]);
      const agree = roles.every(([ours = constant(0), theirs = constant(0)]) =>
        isSame(
          substitute(ours, oldInput),
          substitute(theirs, (index) => now.input(twin, index)),
        ),
      );
      return agree && state.kind === other.states[at].kind;
    })
  );
}

/** One of the two designs, as formulas over the shared variables. */
class Side {
  readonly instances = new Map<string, number>();
  readonly ports: Map<string, number>;
  readonly #inputs: Map<number, string>;
  readonly #nets = new Map<number, Formula>();

  constructor(
    readonly flat: FlatNetlist,
    readonly original: FlatNetlist,
    readonly originalNames: ReadonlySet<string>,
    readonly zeroInputs: ReadonlySet<string>,
    readonly variable: (key: string) => Formula,
  ) {
    flat.cells.forEach((_, instance) => this.instances.set(flat.instanceName(instance), instance));
    this.ports = new Map(flat.ports.map(({ name, net }) => [name, net]));
    this.#inputs = new Map(
      flat.ports
        .filter(({ direction }) => direction !== "output")
        .reverse()
        .map(({ name, net }) => [net, name]),
    );
  }

  /** A pin or a state of an instance. */
  input(instance: number, index: number): Formula {
    const { flat } = this;
    const pinCount = flat.cells[instance].pins.length;
    const net = index < pinCount ? flat.netOn(instance, index) : NONE;
    if (net !== NONE) return this.net(net);
    return this.variable(
      `${index < pinCount ? "open" : `state ${index - pinCount}`} ${flat.instanceName(instance)}`,
    );
  }

  net(net: number): Formula {
    let formula = this.#nets.get(net);
    if (!formula) {
      // Until it is worked out, a net is a variable of this side alone, which is what a loop of added gates then reads.
      this.#nets.set(net, this.variable(`loop ${this.flat === this.original} ${net}`));
      this.#nets.set(net, (formula = this.#driven(net)));
    }
    return formula;
  }

  #driven(net: number): Formula {
    const { flat } = this;
    const instance = flat.driver[net];
    if (instance === NONE) return this.variable(`undriven ${flat.netName(net)}`);
    if (instance === FROM_OUTSIDE) {
      const name = this.#inputs.get(net)!;
      return this.zeroInputs.has(name) ? constant(0) : this.variable(`port ${name}`);
    }

    const [cell, name] = [flat.cells[instance], flat.instanceName(instance)];
    const { pin, formula, floats } = cell.outputs.find((output) => flat.netOn(instance, output.pin) === net)!;
    if (cell.origin === "primitive" && cell.pins.length === 1)
      return formula?.op === "constant" && !floats ? formula : this.variable("x");

    const isCutPoint =
      !formula || floats || flat.contested[net] || (isCombinational(cell) && this.originalNames.has(name));
    return isCutPoint
      ? this.variable(`pin ${cell.pins[pin]} ${name}`)
      : substitute(formula, (index) => this.input(instance, index));
  }
}

function prover(): (a: Formula, b: Formula) => boolean {
  const solver = new Solver();
  return (a, b) => {
    if (a.op === "input" && b.op === "input") return a.index === b.index;
    const differs = combine("xor", [a, b]);
    if (differs.op === "constant") return differs.value === 0;

    solver.clear();
    const inputs = new Map<number, number>();
    const literalOf = (formula: Formula): number => {
      if (formula.op === "input")
        return inputs.get(formula.index) ?? inputs.set(formula.index, solver.input()).get(formula.index)!;
      if (formula.op === "not") return not(literalOf(formula.operand));
      if (formula.op === "constant")
        throw new RangeError("constants are folded before they reach the solver");
      const operands = formula.operands.map(literalOf);
      return formula.op === "xor"
        ? operands.reduce((sum, each) => solver.xor(sum, each))
        : solver[formula.op](operands);
    };
    return solver.solve([literalOf(differs)]) === "unsat";
  };
}
