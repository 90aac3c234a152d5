// The gates of a model are how it is simulated, not how the cell is built. So they are folded into one function for each
// output and stored bit, and rebuilt from its truth table, just as a function from Liberty is.
//
// Supplies count as on. Each use of an x, of an undriven net or of a loop is an input of its own with a negative number,
// and whatever still depends on one at the end is unknown.
import {
  type Cell,
  type CellOutput,
  type FlatNetlist,
  NONE,
  type PortBit,
  type State,
  supplyLevel,
} from "@atspeed/design";
import {
  combine,
  constant,
  type Formula,
  input,
  inputsOf,
  mux,
  not,
  simplify,
  substitute,
} from "@atspeed/design/logic";
import { usualScanPins, withoutUndetermined, withScanHints } from "@atspeed/design/reader";
import { LIMITS } from "@atspeed/text";
import { type Drive, isConstant, ZERO } from "../expressions/value.js";
import { showingQ, withoutTwins, withPlainResets } from "./usual-form.js";

/** The cell that the top module of a flattened model is. */
export function collapse(flat: FlatNetlist): Cell {
  const { top } = flat;
  const isSupply = ({ name, direction }: PortBit): boolean =>
    direction !== "output" && supplyLevel(name) !== undefined;
  const signals = flat.ports.filter((port) => !isSupply(port));
  const pins = signals.map(({ name }) => name);

  const folder = new Folder(flat, signals, flat.ports.filter(isSupply));
  const given = signals.flatMap((port, pin) => folder.output(port, pin) ?? []);
  const known = withoutUndetermined(pins.length, folder.states(), given);
  const { states, outputs } = showingQ(pins.length, withoutTwins(pins.length, known));

  const buses = top.ports.flatMap(({ name, range }): [string, number[]][] =>
    range ? [[name, [...signals.keys()].filter((pin) => signals[pin].port === name).reverse()]] : [],
  );
  const enables = usualScanPins("enable", pins);
  const isClockGate = states.length === 1 && states[0].kind === "latch";
  return {
    name: top.name,
    origin: "library",
    pins,
    buses: buses.length > 0 ? new Map(buses) : undefined,
    powerPins: flat.ports.filter(isSupply).map(({ name }) => name),
    portOrder: top.ports.map(({ name }) => name),
    outputs,
    states: withScanHints(states.map(withPlainResets), pins.length, enables, usualScanPins("in", pins)),
    testPin: isClockGate ? enables.at(0) : undefined,
  };
}

class Folder {
  readonly #drivers = new Map<number, { instance: number; output: CellOutput }[]>();
  /** Per net, what it reads as. */
  readonly #values = new Map<number, Formula | "in work">();
  /** The stored bits that the outputs depend on, by instance and place in it, as they are found. */
  readonly #states = new Map<string, { instance: number; state: State; formula: Formula }>();
  #unknowns = 0;
  #depth = 0;
  #size = 0;

  constructor(
    readonly flat: FlatNetlist,
    readonly signals: readonly PortBit[],
    supplies: readonly PortBit[],
  ) {
    flat.cells.forEach(({ outputs }, instance) => {
      for (const output of outputs) {
        const net = flat.netOn(instance, output.pin);
        if (!this.#drivers.get(net)?.push({ instance, output }))
          this.#drivers.set(net, [{ instance, output }]);
      }
    });

    // A two-way pin is read from its net, which others may drive.
    signals.forEach(({ direction, net }, pin) => direction !== "output" && this.#values.set(net, input(pin)));
    for (const { name, net } of supplies) this.#values.set(net, constant(supplyLevel(name)!));
  }

  output({ direction, net }: PortBit, pin: number): CellOutput | undefined {
    const isDriven = this.#drivers.has(net);
    if (direction === "input" || (direction === "inout" && !isDriven)) return undefined;
    if (!isDriven) return { pin, formula: this.#valueOf(net) };

    const { value, floats } = this.#driveOn(net);
    if (direction === "inout" && isConstant(floats, 1)) return undefined;
    return { pin, formula: value, floats: isConstant(floats, 0) ? undefined : floats };
  }

  /** Once all outputs are known. */
  states(): State[] {
    const states: State[] = [];
    // Iterating a map also visits what is added on the way.
    for (const { instance, state } of this.#states.values()) {
      const [data, clock, clear, preset] = [state.data, state.clock, state.clear, state.preset].map(
        (formula) => (formula ? this.#inside(instance, formula) : this.#unknown()),
      );
      states.push({ kind: state.kind, data, clock, clear, preset, whenBoth: state.whenBoth });
    }
    return states;
  }

  #valueOf(net: number): Formula {
    const known = this.#values.get(net);
    if (known === "in work" || (!known && (net === NONE || !this.#drivers.has(net)))) return this.#unknown();
    if (known) return known;
    if (!this.#drivers.get(net)![0].output.formula) return this.#unknown();
    if (++this.#depth > LIMITS.nesting) throw this.#tooLarge(`is more than ${LIMITS.nesting} gates deep`);

    this.#values.set(net, "in work");
    const unknowns = this.#unknowns;
    const { value, floats } = this.#driveOn(net);
    const read = isConstant(floats, 0) ? value : this.#simplified(mux(floats, value, this.#unknown()));
    this.#depth--;

    // Two uses of an unknown value must not cancel, as in x ^ x.
    if (this.#unknowns > unknowns && hasUnknown(read)) this.#values.delete(net);
    else this.#values.set(net, read);
    return read;
  }

  #driveOn(net: number): Drive {
    const drives = this.#drivers.get(net)!.map(({ instance, output }) => ({
      value: output.formula ? this.#inside(instance, output.formula) : this.#unknown(),
      floats: output.floats ? this.#inside(instance, output.floats) : ZERO,
    }));
    if (drives.length === 1) return drives[0];

    const driven = (level: number): Formula =>
      combine(
        "or",
        drives.map(({ value, floats }) => combine("and", [not(floats), level ? value : not(value)])),
      );
    return {
      value: this.#simplified(combine("and", [driven(1), combine("or", [not(driven(0)), this.#unknown()])])),
      floats: this.#simplified(
        combine(
          "and",
          drives.map(({ floats }) => floats),
        ),
      ),
    };
  }

  /** A formula of an instance, as one over the pins and states of the cell. */
  #inside(instance: number, formula: Formula): Formula {
    const { pins, states } = this.flat.cells[instance];
    const placed = substitute(formula, (index) => {
      if (index < pins.length) return this.#valueOf(this.flat.netOn(instance, index));

      const key = `${instance} ${index}`;
      const state = states[index - pins.length];
      if (!this.#states.has(key))
        this.#states.set(key, { instance, state, formula: input(this.signals.length + this.#states.size) });
      return this.#states.get(key)!.formula;
    });
    return this.#simplified(placed);
  }

  #simplified(formula: Formula): Formula {
    this.#size += sizeOf(formula);
    if (this.#size > LIMITS.modelSize) throw this.#tooLarge(`folds into more than ${LIMITS.modelSize} terms`);
    return simplify(formula);
  }

  #unknown(): Formula {
    return input(-++this.#unknowns);
  }

  #tooLarge(problem: string): Error {
    const { netlist, top } = this.flat;
    return netlist.error(
      `the logic ${problem}, which is the limit for a cell`,
      "Put it in the netlist's own file",
      top.line,
    );
  }
}

function hasUnknown(formula: Formula): boolean {
  return inputsOf(formula)[0] < 0;
}

function sizeOf(formula: Formula): number {
  if (formula.op === "not") return sizeOf(formula.operand);
  return "operands" in formula ? formula.operands.reduce((sum, operand) => sum + sizeOf(operand), 1) : 1;
}
