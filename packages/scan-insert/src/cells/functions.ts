// Cells are compared by their truth tables, so that no name of a library, a cell or a pin plays a part.
import type { Cell } from "@atspeed/design";
import { constant, type Formula, input, inputsOf, substitute, TruthTables } from "@atspeed/design/logic";

/** A pin or a state of a cell, or its complement. */
interface Literal {
  readonly index: number;
  readonly inverted: boolean;
}

export function literalOf(formula?: Formula): Literal | undefined {
  const plain = formula?.op === "not" ? formula.operand : formula;
  return plain?.op === "input" ? { index: plain.index, inverted: plain !== formula } : undefined;
}

export function isSameFunction(a: Formula, b: Formula): boolean {
  const used = [...new Set([...inputsOf(a), ...inputsOf(b)])];
  const tables = new TruthTables(used.length);
  const tableOf = (formula: Formula): bigint =>
    tables.of(substitute(formula, (index) => input(used.indexOf(index))));
  return tableOf(a) === tableOf(b);
}

export function withLevels(formula: Formula, levels: ReadonlyMap<number, number>): Formula {
  return substitute(formula, (index) => (levels.has(index) ? constant(levels.get(index)!) : input(index)));
}

export function* permutations<T>(items: readonly T[]): Generator<T[], void> {
  if (items.length === 0) yield [];
  for (const [at, first] of items.entries())
    for (const rest of permutations(items.toSpliced(at, 1))) yield [first, ...rest];
}

export function inputPinsOf({ pins, outputs }: Cell): number[] {
  return [...pins.keys()].filter((pin) => !outputs.some((output) => output.pin === pin));
}

/** The outputs that show a state, the true one first. */
export function stateOutputs({ pins, outputs }: Cell, state = 0): Literal[] {
  return outputs
    .flatMap(({ pin, formula, floats }) => {
      const shown = literalOf(formula);
      return shown?.index === pins.length + state && !floats
        ? [{ index: pin, inverted: shown.inverted }]
        : [];
    })
    .sort((a, b) => Number(a.inverted) - Number(b.inverted));
}

/** For a cell that is a latch and a gate, the pin that it passes on, and the level of that pin that opens the latch. */
export function gatedClockPin({ pins, states, outputs }: Cell): { pin: number; rest: number } | undefined {
  const opener = states.length === 1 && states[0].kind === "latch" ? literalOf(states[0].clock) : undefined;
  const passes =
    opener &&
    opener.index < pins.length &&
    outputs.some(({ formula }) => formula && inputsOf(formula).includes(opener.index));
  return passes ? { pin: opener.index, rest: opener.inverted ? 0 : 1 } : undefined;
}

/** A pin that alone gives a formula the wanted value, and its level for that. `first` is tried first. */
export function decidingPin(
  formula: Formula,
  wanted: number,
  first?: number,
): [pin: number, level: 0 | 1] | undefined {
  const pins = inputsOf(formula).sort((a, b) => Number(b === first) - Number(a === first));
  const choices = pins.flatMap((pin): [number, 0 | 1][] => [
    [pin, 1],
    [pin, 0],
  ]);
  return choices.find((choice) => isSameFunction(withLevels(formula, new Map([choice])), constant(wanted)));
}
