// A model may store the inverse of Q, or spell out which of two resets wins. Liberty does neither, and scan tracing and
// the names of flip-flops go by that form.
import type { Cell, State } from "@atspeed/design";
import {
  combine,
  constant,
  type Formula,
  input,
  inputsOf,
  notIf,
  simplify,
  substitute,
} from "@atspeed/design/logic";
import { isConstant } from "../expressions/value.js";

type Behaviour = Pick<Cell, "states" | "outputs">;

/** Turns round each stored bit that outputs show only inverted, or that no output shows and whose data inverts its pins. */
export function showingQ(pinCount: number, { states, outputs }: Behaviour): Behaviour {
  const shows = (index: number, inverted: boolean): boolean =>
    outputs.some(({ formula }) => {
      const literal = formula && notIf(inverted, formula);
      return literal?.op === "input" && literal.index === index;
    });
  const isTurned = states.map(({ data }, at) => {
    const [plainly, inverted] = [shows(pinCount + at, false), shows(pinCount + at, true)];
    return plainly === inverted ? inverts(data) : inverted;
  });

  const turned = (formula: Formula): Formula =>
    simplify(substitute(formula, (index) => notIf(isTurned[index - pinCount], input(index))));
  return {
    outputs: outputs.map(({ pin, formula, floats }) => ({
      pin,
      formula: formula && turned(formula),
      floats: floats && turned(floats),
    })),
    states: states.map(({ kind, data, clock, clear, preset, whenBoth }, at) => ({
      kind,
      data: turned(notIf(isTurned[at], data)),
      clock: clock && turned(clock),
      clear: turned(isTurned[at] ? preset : clear),
      preset: turned(isTurned[at] ? clear : preset),
      whenBoth: whenBoth === undefined || !isTurned[at] ? whenBoth : whenBoth ? 0 : 1,
    })),
  };
}

function inverts(formula: Formula): boolean {
  const withAll = (level: number): Formula => substitute(formula, () => constant(level));
  return isConstant(withAll(0), 1) && isConstant(withAll(1), 0);
}

/** A clear of `R & !S` beside a preset of `S` becomes a clear of `R`, and a preset that wins. */
export function withPlainResets(state: State): State {
  const { clear, preset } = state;
  if (!isConstant(simplify(combine("and", [clear, preset])), 0)) return state;

  const plainClear = unmasked(clear, preset);
  if (plainClear) return { ...state, clear: plainClear, whenBoth: 1 };
  const plainPreset = unmasked(preset, clear);
  return plainPreset ? { ...state, preset: plainPreset, whenBoth: 0 } : state;
}

/** What the loser is while the winner, a single pin, is off. */
function unmasked(loser: Formula, winner: Formula): Formula | undefined {
  const [pin, ...others] = inputsOf(winner);
  if (others.length > 0 || !inputsOf(loser).includes(pin)) return undefined;

  const off = constant(winner.op === "not");
  return simplify(substitute(loser, (index) => (index === pin ? off : input(index))));
}
