import type { Cell } from "../cells/cell.js";
import { simplify } from "../logic/decompose.js";
import { constant, type Formula, input, substitute } from "../logic/formula.js";

/** A cell's pins as a plain flip-flop. */
export interface FlipFlopMatch {
  readonly cell: Cell;
  readonly data: string;
  readonly clock: string;
  readonly output: string;
  /** The levels that put its other inputs out of action, such as a reset or a scan enable. */
  readonly ties: readonly (readonly [pin: string, level: number])[];
}

const MOST_TIES = 4;

export function asFlipFlop(cell: Cell): FlipFlopMatch | undefined {
  const { pins, states, outputs } = cell;
  const isInput = (formula: Formula | undefined, index: number): boolean => formula?.op === "input" && formula.index === index;
  if (states.length !== 1 || states[0].kind !== "flip-flop") return undefined;

  const [state] = states;
  const inputs = [...pins.keys()].filter((pin) => !outputs.some((output) => output.pin === pin));
  const clock = inputs.find((pin) => isInput(state.clock, pin));
  const output = outputs.find(({ formula, floats }) => !floats && isInput(formula, pins.length));
  if (clock === undefined || !output || inputs.length > 2 + MOST_TIES) return undefined;

  for (const data of inputs.filter((pin) => pin !== clock)) {
    const others = inputs.filter((pin) => pin !== clock && pin !== data);
    for (let levels = 0; levels < 2 ** others.length; levels++) {
      const levelOf = (pin: number): number => (levels >> others.indexOf(pin)) & 1;
      const tied = (formula: Formula): Formula =>
        simplify(substitute(formula, (pin) => (others.includes(pin) ? constant(levelOf(pin)) : input(pin))));
      const isOff = (formula: Formula): boolean => formula.op === "constant" && formula.value === 0;
      if (!isInput(tied(state.data), data) || !isOff(tied(state.clear)) || !isOff(tied(state.preset))) continue;

      const ties = others.map((pin) => [pins[pin], levelOf(pin)] as const);
      return { cell, data: pins[data], clock: pins[clock], output: pins[output.pin], ties };
    }
  }
  return undefined;
}
