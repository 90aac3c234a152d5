// For tests that come from elsewhere. The generator's own meet the required nets because each cube justifies them.
import { evaluate, InputError, type Pair } from "@atspeed/circuit";
import type { Setting } from "./setting.js";

function meetsRequired({ circuit, rules }: Setting, { v1, v2 }: Pair): boolean {
  const { required } = rules;
  if (!required) return true;
  return (v1 === v2 ? [v2] : [v1, v2]).every((vector) => {
    const values = evaluate(circuit, vector);
    return required.every((rail) => values[rail >> 1] === (rail & 1));
  });
}

/** Those of the pairs that give every required net its value. */
export function meetingRequired(setting: Setting, pairs: readonly Pair[]): Pair[] {
  return pairs.filter((pair) => meetsRequired(setting, pair));
}

/** Throws an `InputError` for a pair that does not: it could detect what is proved untestable. */
export function checkRequired(setting: Setting, pairs: readonly Pair[]): void {
  const at = pairs.findIndex((pair) => !meetsRequired(setting, pair));
  if (at < 0) return;
  throw new InputError(
    `given test ${at + 1} breaks a condition that every test must meet, such as one driver on a bus`,
    "Leave that test out",
  );
}
