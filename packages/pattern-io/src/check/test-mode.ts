import {
  type Circuit,
  evaluate,
  FREE,
  InputError,
  type Pair,
  type TestMode,
  testRules,
  X,
} from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import type { PatternSet } from "../patterns/pattern-set.js";
import { withResponses } from "./settle.js";

export interface TesterMode extends TestMode {
  /** A pair whose two vectors have the same state is applied with no launch clock, whatever `launch` says. */
  readonly inputLaunch?: boolean;
}

export function launchesFromInputs({ inputCount }: Circuit, { v1, v2 }: Pair, mode: TesterMode): boolean {
  return !!mode.inputLaunch && v1.every((value, source) => source < inputCount || value === v2[source]);
}

/**
 * Throws an `InputError` for a pair that the tester could not apply. An `X` where the mode dictates a value
 * takes that value, in place. With `forgetsUnknown`, so does any value where the mode leaves it unknown.
 */
export function enforceTestMode(
  circuit: Circuit,
  { pairs, lines }: PatternSet,
  mode: TesterMode,
  { file, forgetsUnknown }: { file?: string; forgetsUnknown?: boolean } = {},
): void {
  const { inputCount, outputCount } = circuit;
  const { origin, fixed } = testRules(circuit, mode);
  if (origin.every((from) => from === FREE)) return;
  const dictate = (index: number, frame: keyof Pair, source: number, value: number): void => {
    const vector = pairs[index][frame];
    if (vector[source] === X || (forgetsUnknown && value === X)) vector[source] = value;
    if (vector[source] === value) return;
    const inputRule = fixed[source] === FREE ? "holding the inputs" : "its constraint";
    const rule =
      source < inputCount ? inputRule : mode.holdState ? "holding the state" : `launch on ${mode.launch}`;
    const found = `${quote(circuit.netNames[source])} is ${vector[source]} in ${frame}`;
    throw new InputError(
      `${lines ? "the test" : `test ${index + 1}`} cannot be applied: ${found}, but ${rule} makes it ${value === X ? "unknown" : value}`,
      launchesFromInputs(circuit, pairs[index], { inputLaunch: source >= inputCount })
        ? "Give the launch mode that the patterns were made for, and --input-launch if some have no launch clock"
        : "Give the launch mode and constraints that the patterns were made for",
      { file, line: lines?.[index] },
    );
  };

  const captures = mode.launch === "capture" && !mode.holdState && circuit.flipFlopCount > 0;
  const copied = [...origin.keys()].filter(
    (source) => origin[source] !== FREE && !(captures && source >= inputCount),
  );
  const constrained = copied.filter((source) => fixed[source] !== FREE);
  pairs.forEach(({ v1, v2 }, index) => {
    for (const source of constrained) dictate(index, "v1", source, fixed[source]);
    if (v1 === v2) return;
    const isUnclocked = launchesFromInputs(circuit, pairs[index], mode);
    for (const source of copied) {
      if (isUnclocked && source >= inputCount) break;
      const from = origin[source] >> 1;
      const inversion = origin[source] & 1;
      // The two are one value, so whichever vector gives it gives it to both.
      if (v1[from] === X && v2[source] !== X) v1[from] = v2[source] ^ inversion;
      dictate(index, "v2", source, v1[from] === X ? X : v1[from] ^ inversion);
    }
  });
  if (!captures) return;
  // In a sequence, one pair's v2 is the next one's v1, and may be filled in after that has been simulated.
  let filled: Uint8Array | undefined;
  for (const [{ v1, v2 }, simulated, index] of withResponses(circuit, pairs, (pair) => pair.v1)) {
    if (v1 === v2 || launchesFromInputs(circuit, pairs[index], mode)) continue;
    const values = v1 === filled ? evaluate(circuit, v1) : undefined;
    const response = values ? circuit.endpoints.map((net) => values[net]) : simulated;
    for (let source = inputCount; source < v2.length; source++) {
      const captured = response[outputCount + source - inputCount];
      if (v2[source] === captured) continue;
      dictate(index, "v2", source, captured);
      filled = v2;
    }
  }
}
