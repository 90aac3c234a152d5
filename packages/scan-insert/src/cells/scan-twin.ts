// Finds the scan cell that does what a flip-flop does while its scan enable is off. Clock, set, clear and outputs are
// matched by their role, and the data pins by trying every order. A set or clear that the flip-flop lacks is tied off.
import type { Cell } from "@atspeed/design";
import { type Formula, input, inputsOf, substitute } from "@atspeed/design/logic";
import type { Catalogue } from "./catalogue.js";
import {
  inputPinsOf,
  isSameFunction,
  literalOf,
  permutations,
  stateOutputs,
  withLevels,
} from "./functions.js";

export interface ScanTwin {
  readonly cell: Cell;
  /** By the flip-flop's pin, the twin's. */
  readonly pins: ReadonlyMap<string, string>;
  readonly ties: ReadonlyMap<string, 0 | 1>;
}

const MOST_DATA_PINS = 4;

/** The smallest, and one of the same drive strength if there is any. `used` are the outputs that must have a match. */
export function scanTwin(
  catalogue: Catalogue,
  flipFlop: Cell,
  used: readonly number[],
): ScanTwin | undefined {
  const twins = catalogue.cells.flatMap((cell) => match(flipFlop, cell, used) ?? []);
  // Libraries end a cell's name in its strength. Where one does not, this only changes which twin is taken.
  const strength = ({ name }: Cell): string | undefined => /\d+(?=\D*$)/.exec(name)?.[0];
  const simplest = twins.filter(({ cell }) => cell.pins.length === twins[0].cell.pins.length);
  return simplest.find(({ cell }) => strength(cell) === strength(flipFlop)) ?? twins.at(0);
}

function match(flipFlop: Cell, cell: Cell, used: readonly number[]): ScanTwin | undefined {
  const [[own], [state]] = [flipFlop.states, cell.states];
  if (
    flipFlop.states.length !== 1 ||
    cell.states.length !== 1 ||
    !state.scan ||
    stateOutputs(cell).length === 0
  )
    return undefined;

  const pins = new Map<number, number>();
  const ties = new Map<number, 0 | 1>();
  const matchesRole = (ours?: Formula, theirs?: Formula): boolean => {
    const [from, to] = [literalOf(ours), literalOf(theirs)];
    if (from && to?.inverted === from.inverted) return !!pins.set(from.index, to.index);
    if (ours?.op !== "constant") return false;
    return to ? !!ties.set(to.index, to.inverted ? 1 : 0) : theirs?.op === "constant";
  };
  if (
    !matchesRole(own.clock, state.clock) ||
    !matchesRole(own.clear, state.clear) ||
    !matchesRole(own.preset, state.preset)
  )
    return undefined;
  if (literalOf(own.clear) && literalOf(own.preset) && own.whenBoth !== state.whenBoth) return undefined;

  for (const pin of used) {
    const ours = stateOutputs(flipFlop).find(({ index }) => index === pin);
    const theirs = stateOutputs(cell).find(({ inverted }) => inverted === ours?.inverted);
    if (!theirs) return undefined;
    pins.set(pin, theirs.index);
  }

  const { enablePin, inPin, shiftsAt } = state.scan;
  const capturing = withLevels(state.data, new Map([[enablePin, 1 - shiftsAt]]));
  const ourData = inputsOf(own.data).filter((pin) => pin < flipFlop.pins.length && !pins.has(pin));
  const taken = new Set([enablePin, inPin, ...pins.values(), ...ties.keys()]);
  const theirData = inputPinsOf(cell).filter((pin) => !taken.has(pin));
  if (ourData.length !== theirData.length || ourData.length > MOST_DATA_PINS) return undefined;

  for (const order of permutations(theirData)) {
    const all = new Map([...pins, ...ourData.map((pin, at) => [pin, order[at]] as const)]);
    if (
      !isSameFunction(
        capturing,
        substitute(own.data, (index) => input(all.get(index) ?? cell.pins.length)),
      )
    )
      continue;
    return {
      cell,
      pins: new Map([...all].map(([from, to]) => [flipFlop.pins[from], cell.pins[to]])),
      ties: new Map([...ties].map(([pin, level]) => [cell.pins[pin], level])),
    };
  }
  return undefined;
}
