// Which flip-flops of a cell are scan cells. Attributes or usual names propose the pins, and the function decides:
// at one level of the enable, the next state must depend on the scan input alone, or on the flip-flop before it.
import { simplify } from "../logic/decompose.js";
import { constant, input, inputsOf, substitute } from "../logic/formula.js";
import type { State } from "./cell.js";

const USUAL_NAMES = { enable: /^(SE|SCE|TE)$/, in: /^(SI|SCD|SD|TI)(\d*|\[\d+\])$/ };

export function usualScanPins(role: "enable" | "in", pins: readonly string[]): number[] {
  return [...pins.keys()].filter((pin) => USUAL_NAMES[role].test(pins[pin]));
}

export function withScanHints(
  states: readonly State[],
  pinCount: number,
  enablePins: readonly number[],
  inPins: readonly number[],
): State[] {
  const hinted: State[] = [];

  const hintOf = ({ data }: State): State["scan"] => {
    for (const enablePin of enablePins) {
      for (const shiftsAt of [1, 0] as const) {
        const shifted = substitute(data, (pin) => (pin === enablePin ? constant(shiftsAt) : input(pin)));
        const sources = inputsOf(simplify(shifted));
        if (sources.length !== 1) continue;

        if (inPins.includes(sources[0])) return { enablePin, shiftsAt, inPin: sources[0] };
        const before = hinted.at(-1)?.scan;
        const follows = sources[0] === pinCount + hinted.length - 1;
        if (follows && before?.enablePin === enablePin && before.shiftsAt === shiftsAt) return before;
      }
    }
    return undefined;
  };

  for (const state of states)
    hinted.push(state.kind === "flip-flop" ? { ...state, scan: hintOf(state) } : state);
  return hinted;
}
