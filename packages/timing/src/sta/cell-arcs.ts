// Which ways lead through a cell, from its function alone. Constants on some pins may close the ways from others.
import type { Cell } from "@atspeed/design";
import { type Formula, inputsOf } from "@atspeed/design/logic";

/** A sense has the bit `1 << (before ^ after)` for each way in which an edge can pass. */
export const FOLLOWS = 1;
export const OPPOSES = 2;

/** In place of a level. */
export const CHANGING = 2;

export interface Behaviour {
  /** 0, 1 or `CHANGING`. */
  readonly level: number;
  readonly arcs: readonly (readonly [pin: number, sense: number])[];
}

/** A function of more is taken to depend on each in both senses. */
const MOST_INPUTS = 10;

export function isOutputPin({ outputs }: Cell, pin: number): boolean {
  return outputs.some((output) => output.pin === pin);
}

export function clockPinsOf({ states, pins }: Cell): number[] {
  return states.flatMap(({ clock }) => (clock ? inputsOf(clock) : [])).filter((pin) => pin < pins.length);
}

function valueOf(formula: Formula, values: readonly number[]): number {
  if (formula.op === "input") return values[formula.index];
  if (formula.op === "constant") return formula.value;
  if (formula.op === "not") return 1 - valueOf(formula.operand, values);

  const ones = formula.operands.reduce((sum, operand) => sum + valueOf(operand, values), 0);
  return formula.op === "xor"
    ? ones % 2
    : Number(formula.op === "or" ? ones > 0 : ones === formula.operands.length);
}

/** `levels` has one per pin. The cell's states may change. */
export function behaviourOf(formula: Formula, levels: readonly number[]): Behaviour {
  const free = inputsOf(formula).filter((input) => (levels[input] ?? CHANGING) === CHANGING);
  const senses = free.map((): number => (free.length > MOST_INPUTS ? FOLLOWS | OPPOSES : 0));

  const table = Array.from({ length: free.length > MOST_INPUTS ? 0 : 2 ** free.length }, (_, row) => {
    const values = [...levels];
    free.forEach((input, at) => (values[input] = (row >> at) & 1));
    return valueOf(formula, values);
  });
  table.forEach((value, row) => {
    for (const at of free.keys()) {
      const raised = table[row | (1 << at)];
      if (raised !== value) senses[at] |= raised ? FOLLOWS : OPPOSES;
    }
  });

  return {
    level: senses.some(Boolean) ? CHANGING : table[0],
    arcs: free.flatMap((pin, at) => (senses[at] && pin < levels.length ? [[pin, senses[at]] as const] : [])),
  };
}
