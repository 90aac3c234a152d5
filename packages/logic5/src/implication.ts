import { evaluateGate, type GateType } from "./gates.js";
import { finalLevel, meet, satisfies, steady, type Value } from "./values.js";

/** A gate between named signals. A signal that no gate drives is an input. The gates must form no loop. */
export interface Gate<Signal = string> {
  readonly type: GateType;
  readonly output: Signal;
  readonly inputs: readonly Signal[];
}

/** A signal that is left out is `XX`. */
export type Assignment<Signal = string> = Map<Signal, Value>;

/**
 * Adds what the required values force, forwards and backwards, one gate at a time. Returns `undefined` on a
 * contradiction. A result does not prove that the requirements can be met: `justify` decides that.
 */
export function imply<Signal>(
  gates: readonly Gate<Signal>[],
  required: Iterable<readonly [Signal, Value]>,
): Assignment<Signal> | undefined {
  const neighbours = new Map<Signal, Gate<Signal>[]>();
  for (const gate of gates) {
    for (const signal of [gate.output, ...gate.inputs]) {
      if (!neighbours.get(signal)?.push(gate)) neighbours.set(signal, [gate]);
    }
  }
  const values: Assignment<Signal> = new Map();
  const pending = new Set<Gate<Signal>>();
  const valueOf = (signal: Signal): Value => values.get(signal) ?? "XX";
  const narrow = (signal: Signal, value: Value | undefined): boolean => {
    const narrowed = value && meet(valueOf(signal), value);
    if (!narrowed) return false;
    if (narrowed === valueOf(signal)) return true;
    values.set(signal, narrowed);
    for (const gate of neighbours.get(signal) ?? []) pending.add(gate);
    return true;
  };

  for (const [signal, value] of required) if (!narrow(signal, value)) return undefined;
  for (const gate of pending) {
    pending.delete(gate);
    const { type, output, inputs } = gate;
    if (!narrow(output, evaluateGate(type, inputs.map(valueOf)))) return undefined;
    for (const [at, input] of inputs.entries()) {
      if (!narrow(input, forcedInput(type, inputs.map(valueOf), at, valueOf(output)))) return undefined;
    }
  }
  return values;
}

/** What input `at` needs for the output to be met, however the other inputs are narrowed. */
function forcedInput(type: GateType, inputs: Value[], at: number, output: Value): Value | undefined {
  const works = (value: Value): boolean => {
    if (!satisfies(value, inputs[at])) return false;
    // A steady value serves wherever its final level does. The open inputs serve best if they all agree,
    // except under XOR, where one of them has to set the parity.
    const firstOpen = inputs.findIndex((input, other) => other !== at && input === "XX");
    return ([0, 1] as const).some((first) =>
      ([0, 1] as const).some((rest) => {
        const best = inputs.map((input, other) =>
          other === at ? value : steady(finalLevel(input) ?? (other === firstOpen ? first : rest)),
        );
        return satisfies(evaluateGate(type, best), output);
      }),
    );
  };
  const [low, high] = [works("S0"), works("S1")];
  if (low && high) return inputs[at];
  if (low) return works("U0") ? "U0" : "S0";
  if (high) return works("U1") ? "U1" : "S1";
  return undefined;
}

/**
 * Finds input values that give every required value, or `undefined` if there are none. The search is
 * complete, by implication and backtracking, and meant for small circuits: it can take exponential time.
 */
export function justify<Signal>(
  gates: readonly Gate<Signal>[],
  required: Iterable<readonly [Signal, Value]>,
): Assignment<Signal> | undefined {
  const open = [[...required]];
  for (let tried = open.pop(); tried; tried = open.pop()) {
    const values = imply(gates, tried);
    if (!values) continue;
    const valueOf = (signal: Signal): Value => values.get(signal) ?? "XX";
    const unjustified = gates.find(
      ({ type, output, inputs }) => !satisfies(evaluateGate(type, inputs.map(valueOf)), valueOf(output)),
    );
    if (!unjustified) return values;
    // Any solution narrows one of this gate's inputs. Choices that justify the gate at once go on top.
    const { type, output, inputs } = unjustified;
    const choices = inputs.flatMap((input) =>
      NARROWER[valueOf(input)].map((value) => [input, value] as const),
    );
    const suffices = ([chosen, value]: readonly [Signal, Value]): boolean => {
      const narrowed = inputs.map((input) => (input === chosen ? value : valueOf(input)));
      return satisfies(evaluateGate(type, narrowed), valueOf(output));
    };
    const enough = choices.filter(suffices);
    const ordered = [...enough, ...choices.filter((choice) => !enough.includes(choice))];
    for (const choice of ordered.reverse()) open.push([...values, choice]);
  }
  return undefined;
}

const NARROWER: Readonly<Record<Value, readonly Value[]>> = {
  XX: ["U0", "U1", "S0", "S1"],
  U0: ["S0"],
  U1: ["S1"],
  S0: [],
  S1: [],
};
