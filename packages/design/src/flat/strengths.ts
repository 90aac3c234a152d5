// A weak driver, such as a pull-up, counts only while no stronger one is on its net. Nothing after flattening knows of
// strengths, so each weak output on a shared net is replaced by a tri-state driver that floats whenever a stronger driver
// acts. Where that cannot be told, as with a port or a black box, it always floats, and the net is then unknown.
import { type Cell, type CellOutput, Strength } from "../cells/cell.js";
import {
  combine,
  constant,
  type Formula,
  input,
  inputsOf,
  not,
  notIf,
  substitute,
} from "../logic/formula.js";
import { type FlatNetlist, NONE } from "./flat.js";

/** With more drivers than this on a net, a weak one among them always floats. */
const MOST_RIVALS = 64;

interface Driver {
  readonly instance: number;
  readonly output: CellOutput;
}

/** Before the netlist is settled. */
export function resolveStrengths(flat: FlatNetlist, weakInstances: readonly number[]): void {
  const driversOn = new Map<number, Driver[]>();
  for (const instance of weakInstances) {
    const nets = flat.cells[instance].outputs.filter(isWeak).map(({ pin }) => flat.netOn(instance, pin));
    for (const net of nets) if (net !== NONE) driversOn.set(flat.rootOf(net), []);
  }

  for (let instance = 0; instance < flat.lines.length; instance++) {
    for (const output of flat.cells[instance].outputs) {
      const net = flat.netOn(instance, output.pin);
      if (net !== NONE) driversOn.get(flat.rootOf(net))?.push({ instance, output });
    }
  }

  const outside = new Set(
    flat.ports.flatMap(({ direction, net }) => (direction === "output" ? [] : flat.rootOf(net))),
  );
  for (const [net, drivers] of driversOn) {
    if (drivers.length === 1 && !outside.has(net)) continue;

    const isOpaque = outside.has(net) || drivers.length > MOST_RIVALS;
    const weak = drivers.filter(({ output }) => isWeak(output));
    const replacements = weak.map((driver) => floatsOf(flat, driver, isOpaque ? undefined : drivers));
    weak.forEach((driver, at) => replace(flat, driver, replacements[at]));
  }
}

export function isWeak({ strengths }: CellOutput): boolean {
  return !!strengths?.some((strength) => strength === Strength.Weak || strength === Strength.Pull);
}

/** A formula of an instance as one over nets. Undefined if it reads a stored bit or an open pin. */
function overNets(flat: FlatNetlist, instance: number, formula?: Formula): Formula | undefined {
  const isOnNet = (pin: number): boolean =>
    pin < flat.cells[instance].pins.length && flat.netOn(instance, pin) !== NONE;
  if (!formula || !inputsOf(formula).every(isOnNet)) return undefined;

  return substitute(formula, (pin) => {
    const net = flat.netOn(instance, pin);
    return net <= 1 ? constant(net) : input(net);
  });
}

/** When a driver acts with more than this strength. In doubt, always. */
function beats(flat: FlatNetlist, { instance, output }: Driver, strength: number): Formula {
  const { strengths = [Strength.Strong, Strength.Strong], formula, floats } = output;
  const [withZero, withOne] = strengths.map((own) => own > strength);
  if (!withZero && !withOne) return constant(0);

  const off = flat.cells[instance].origin === "box" ? undefined : overNets(flat, instance, floats);
  const value = withZero === withOne ? undefined : overNets(flat, instance, formula);
  return combine("and", [off ? not(off) : constant(1), value ? notIf(withZero, value) : constant(1)]);
}

/**
 * When a weak output has no say. Without `rivals`, something strong may act at any time. Undefined if it is no function
 * of nets: it then counts as strong.
 */
function floatsOf(flat: FlatNetlist, driver: Driver, rivals?: readonly Driver[]): Formula | undefined {
  const { instance, output } = driver;
  const beaten = (strength: number): Formula => {
    if (!rivals) return constant(strength < Strength.Strong);
    return combine(
      "or",
      rivals.flatMap((rival) => (rival === driver ? [] : beats(flat, rival, strength))),
    );
  };

  const value = overNets(flat, instance, output.formula);
  const off = output.floats ? overNets(flat, instance, output.floats) : constant(0);
  if (!value || !off) return undefined;

  const [ofZero, ofOne] = output.strengths!;
  const yields =
    ofZero === ofOne
      ? [beaten(ofZero)]
      : [combine("and", [not(value), beaten(ofZero)]), combine("and", [value, beaten(ofOne)])];
  return combine("or", [off, ...yields]);
}

function replace(flat: FlatNetlist, { instance, output }: Driver, floats?: Formula): void {
  if (!floats) return;

  const target = flat.netOn(instance, output.pin);
  const value = overNets(flat, instance, output.formula)!;
  const { name, pins, origin } = flat.cells[instance];
  const first = flat.firstSlot.items[instance];
  // A gate gives way to its replacement, name and all. A library cell only loses this output.
  const localName = origin === "primitive" ? flat.localNames[instance] : "";
  if (origin === "primitive") {
    flat.slotNet.items.fill(NONE, first, first + pins.length);
    flat.localNames[instance] = "";
  } else flat.slotNet.items[first + output.pin] = NONE;
  if (floats.op === "constant" && floats.value === 1) return;

  const nets = [target, ...new Set([...inputsOf(value), ...inputsOf(floats)])];
  const overPins = (formula: Formula): Formula => substitute(formula, (net) => input(nets.lastIndexOf(net)));
  const cell: Cell = {
    name,
    origin: "primitive",
    pins: nets.map((_, pin) => (pin === 0 ? "out" : `in${pin}`)),
    outputs: [{ pin: 0, formula: overPins(value), floats: overPins(floats) }],
    states: [],
  };

  const slot = flat.addInstance(cell, flat.scopeOf.items[instance], localName, flat.lines.items[instance]);
  flat.slotNet.items.set(nets, slot);
}
