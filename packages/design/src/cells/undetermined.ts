import { constant, type Formula, input, inputsOf, substitute } from "../logic/formula.js";
import type { Cell, CellOutput, State } from "./cell.js";

/** Drops the states, and the formulas of outputs, that depend on a missing state or on an input with a negative number. */
export function withoutUndetermined(
  pinCount: number,
  states: readonly (State | undefined)[],
  outputs: readonly CellOutput[],
): Pick<Cell, "states" | "outputs"> {
  const lost = new Set<number>();
  const isLost = (formula?: Formula): boolean =>
    !formula || inputsOf(formula).some((index) => index < 0 || lost.has(index));
  for (let before = -1; before < lost.size;) {
    before = lost.size;
    states.forEach((state, at) => {
      if (!state || [state.data, state.clock, state.clear, state.preset].some(isLost))
        lost.add(pinCount + at);
    });
  }

  const kept = [...states.keys()].filter((at) => !lost.has(pinCount + at));
  const renumber = (formula: Formula): Formula =>
    substitute(formula, (index) =>
      input(index < pinCount ? index : pinCount + kept.indexOf(index - pinCount)),
    );

  return {
    states: kept
      .flatMap((at) => states[at] ?? [])
      .map((state) => ({
        ...state,
        data: renumber(state.data),
        clock: state.clock && renumber(state.clock),
        clear: renumber(state.clear),
        preset: renumber(state.preset),
      })),
    outputs: outputs.map(({ pin, formula, floats, strengths }) => {
      // Where it is not known when an output floats, it counts as always driving an unknown value.
      if (floats && isLost(floats)) return { pin, floats: constant(0) };
      return {
        pin,
        formula: formula && !isLost(formula) ? renumber(formula) : undefined,
        floats: floats && renumber(floats),
        ...(strengths && { strengths }),
      };
    }),
  };
}
