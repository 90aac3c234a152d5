// A model may store Q and QN apart, store only the inverse of Q, or spell out which reset wins. Liberty does not, and scan tracing and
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
import { withoutUndetermined } from "@atspeed/design/reader";
import { isConstant } from "../expressions/value.js";

type Behaviour = Pick<Cell, "states" | "outputs">;

/** Among a cell's stored bits, in the order of its outputs. */
const TWIN_DISTANCE = 16;

/** Makes one bit of two that are loaded and forced together. Where they are forced apart, it is unknown. */
export function withoutTwins(pinCount: number, behaviour: Behaviour): Behaviour {
  const states: (State | undefined)[] = [...behaviour.states];
  const twins = new Map<number, Formula>();
  const merged = (formula: Formula): Formula =>
    substitute(formula, (index) => twins.get(index) ?? input(index));

  const merge = (first: number, second: number, inverted: boolean): boolean => {
    const [one, other] = [states[first], states[second]!];
    if (!one || !actTogether(one, other)) return false;

    twins.set(pinCount + second, notIf(inverted, input(pinCount + first)));
    if (!areEqual(merged(one.data), notIf(inverted, merged(other.data)))) {
      twins.delete(pinCount + second);
      return false;
    }

    const [clear, preset] = inverted ? [other.preset, other.clear] : [other.clear, other.preset];
    states[first] = {
      ...one,
      clear: combine("or", [one.clear, clear]),
      preset: combine("or", [one.preset, preset]),
    };
    states[second] = undefined;
    return true;
  };

  for (let second = 1; second < states.length; second++) {
    for (let first = Math.max(0, second - TWIN_DISTANCE); first < second; first++)
      if (merge(first, second, false) || merge(first, second, true)) break;
  }

  // Nothing reads a twin any longer, so this only drops and renumbers.
  return withoutUndetermined(
    pinCount,
    states.map(
      (state) =>
        state && {
          ...state,
          data: merged(state.data),
          clock: merged(state.clock!),
          clear: merged(state.clear),
          preset: merged(state.preset),
        },
    ),
    behaviour.outputs.map(({ pin, formula, floats }) => ({
      pin,
      formula: formula && merged(formula),
      floats: floats && merged(floats),
    })),
  );
}

function actTogether(one: State, other: State): boolean {
  const isForced = ({ clear, preset }: State): Formula => combine("or", [clear, preset]);
  if (one.kind !== other.kind || one.whenBoth !== undefined || other.whenBoth !== undefined) return false;
  return areEqual(one.clock!, other.clock!) && areEqual(isForced(one), isForced(other));
}

function areEqual(one: Formula, other: Formula): boolean {
  return isConstant(simplify(combine("xor", [one, other])), 0);
}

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
