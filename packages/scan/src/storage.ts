import type { Cell, State } from "@atspeed/design";
import { combine, type Formula } from "@atspeed/design/logic";

type FlipFlop = State & { next: Formula; reset: Formula };
const known = new WeakMap<State, FlipFlop>();

export function flipFlopOf(cell?: Cell): FlipFlop | undefined {
  const state = cell?.states.length === 1 ? cell.states[0] : undefined;
  if (state?.kind !== "flip-flop") return undefined;
  if (!known.has(state))
    known.set(state, { ...state, next: state.data, reset: combine("or", [state.clear, state.preset]) });
  return known.get(state);
}

export function latchOf(cell?: Cell): { data: Formula; enable: Formula } | undefined {
  const state = cell?.states.length === 1 && !cell.clockGate ? cell.states[0] : undefined;
  return state?.kind === "latch" && state.clock ? { data: state.data, enable: state.clock } : undefined;
}
