// Plain JavaScript can pass anything, and a misspelt option must not pass for another one.
import { InputError } from "./errors.js";

/** The value of an option. If it is not given, the first choice. */
export function oneOf<const Choice>(
  name: string,
  value: NoInfer<Choice> | undefined,
  choices: readonly Choice[],
): Choice {
  if (value === undefined) return choices[0];
  if (choices.includes(value)) return value;
  const listed = choices.map((choice) => JSON.stringify(choice)).join(", ");
  throw new InputError(`${name} cannot be ${JSON.stringify(value)}`, `Use one of ${listed}`);
}

/** The count, if it is a whole number of at least `least`. */
export function checkedCount(name: string, count: number, least = 1): number {
  if (Number.isInteger(count) && count >= least) return count;
  throw new InputError(`${name} cannot be ${String(count)}`, `Give a whole number, ${least} or more`);
}
