import { type Circuit, evaluate, FREE, InputError, type TestMode, testRules, X } from "@atspeed/circuit";
import type { PatternSet } from "@atspeed/pattern-io";

/** Refuses a pair that the tester could not apply. An `x` where the mode dictates a value takes that value. */
export function enforceTestMode(
  circuit: Circuit,
  { pairs, lines }: PatternSet,
  mode: TestMode,
  file: string,
): void {
  const { origin, fixed } = testRules(circuit, mode);
  const bound = [...origin.keys()].filter((source) => origin[source] !== FREE);
  const constrained = bound.filter((source) => fixed[source] !== FREE);
  if (bound.length === 0) return;
  pairs.forEach(({ v1, v2 }, index) => {
    const dictate = (vector: Uint8Array, source: number, value: number): void => {
      if (vector[source] === X) vector[source] = value;
      if (vector[source] === value) return;
      const byInput = fixed[source] === FREE ? "--hold-inputs" : "--constrain";
      const flag = source < circuit.inputCount ? byInput : `--launch ${mode.launch}`;
      const found = `"${circuit.netNames[source]}" is ${vector[source]} in ${vector === v1 ? "v1" : "v2"}`;
      throw new InputError(
        `the test cannot be applied: ${found}, but ${flag} makes it ${value === X ? "unknown" : value}`,
        `Leave out ${flag}, or use patterns that were made with it`,
        { file, line: lines?.[index] },
      );
    };
    for (const source of constrained) dictate(v1, source, fixed[source]);
    if (v1 === v2) return;
    const first = mode.launch === "capture" ? evaluate(circuit, v1) : v1;
    for (const source of bound) {
      const value = first[origin[source] >> 1];
      dictate(v2, source, value === X ? X : value ^ (origin[source] & 1));
    }
  });
}
