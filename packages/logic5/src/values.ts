// The five-valued logic of delay tests, as Ishida and Yamaguchi's patent application US 2006/0031732 uses it. One
// value describes a net under both vectors: S0 and S1 are steady, U0 and U1 end on that level whatever came before,
// and XX is anything.
/**
 * What is known of a signal over a two-pattern test. `S0` and `S1` are steady, free of hazards. `U0` and `U1`
 * end at 0 and 1, whatever they did before. `XX` says nothing.
 */
export type Value = "S0" | "U0" | "S1" | "U1" | "XX";

export const VALUES: readonly Value[] = ["S0", "U0", "S1", "U1", "XX"];

export function steady(level: 0 | 1): Value {
  return level ? "S1" : "S0";
}

export function endingAt(level: 0 | 1): Value {
  return level ? "U1" : "U0";
}

export function isSteady(value: Value): boolean {
  return value === "S0" || value === "S1";
}

/** The level under the second vector, if it is known. */
export function finalLevel(value: Value): 0 | 1 | undefined {
  if (value === "XX") return undefined;
  return value === "S1" || value === "U1" ? 1 : 0;
}

/** Whether every signal that `value` describes is also one that `required` describes. */
export function satisfies(value: Value, required: Value): boolean {
  if (required === "XX" || required === value) return true;
  return isSteady(value) && finalLevel(value) === finalLevel(required);
}

/** The value that says what both say, or `undefined` if they contradict each other. */
export function meet(a: Value, b: Value): Value | undefined {
  if (satisfies(a, b)) return a;
  return satisfies(b, a) ? b : undefined;
}
