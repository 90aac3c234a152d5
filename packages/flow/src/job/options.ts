// Plain JavaScript can pass anything, and an option that is ignored gives a wrong figure without a word.
// A message writes an option in backticks, as `launch` or `launch: capture`, so that a program can reword it.
import { InputError } from "@atspeed/circuit";

/** Ports and their levels: `{ test_mode: 0 }`, or a map. */
export type Levels = ReadonlyMap<string, 0 | 1> | Readonly<Record<string, 0 | 1>>;

/** Throws for an option that is not among `names`. It compiles only if they are all the options of the type. */
export function checkOptions<Options extends object, Name extends keyof Options & string>(
  call: string,
  options: Options & Record<Exclude<keyof Options, Name>, never>,
  names: readonly Name[],
): void {
  if (typeof options !== "object" || options === null || ArrayBuffer.isView(options)) {
    throw new InputError(`the options of ${call} are not an object`, `Give one, as in { ${names[0]}: ... }`);
  }

  const unknown = Object.keys(options).find((name) => !names.includes(name as Name));
  if (unknown === undefined) return;

  const [nearest] = names.toSorted((a, b) => editDistance(unknown, a) - editDistance(unknown, b));
  const isNear = editDistance(unknown, nearest) <= Math.max(2, unknown.length / 3);
  const remedy = isNear ? `You may mean \`${nearest}\`` : `Its options are ${names.toSorted().join(", ")}`;
  throw new InputError(`${call} has no option ${JSON.stringify(unknown)}`, remedy);
}

/** How many letters must be added, dropped or changed to turn one word into the other (Levenshtein). */
function editDistance(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let line = 0; line < from.length; line++) {
    const row = [line + 1];
    for (let column = 0; column < to.length; column++) {
      const change = from[line].toLowerCase() === to[column].toLowerCase() ? 0 : 1;
      row.push(Math.min(above[column] + change, above[column + 1] + 1, row[column] + 1));
    }
    above = row;
  }
  return above[to.length];
}

export function isGiven(value: unknown): boolean {
  return value !== undefined && value !== false;
}

/** Throws if `name` is given along with one of `others`. */
export function refuseTogether<Options>(
  options: Options,
  name: keyof Options & string,
  others: readonly (keyof Options & string)[],
): void {
  const other = others.find((each) => each !== name && isGiven(options[each]));
  if (other === undefined || !isGiven(options[name])) return;
  throw new InputError(`\`${name}\` cannot be used with \`${other}\``, "Leave out one of them");
}

/** Throws if `name` is given without any of `others`. */
export function refuseAlone<Options>(
  options: Options,
  name: keyof Options & string,
  others: readonly (keyof Options & string)[],
): void {
  if (!isGiven(options[name]) || others.some((other) => isGiven(options[other]))) return;
  const needed = others.map((other) => `\`${other}\``).join(" or ");
  throw new InputError(`\`${name}\` does nothing alone`, `Add ${needed}`);
}

export function mapOf<Value>(
  given: ReadonlyMap<string, Value> | Readonly<Record<string, Value>>,
): Map<string, Value> {
  return new Map<string, Value>(given instanceof Map ? given : Object.entries(given));
}

export function levelsOf(name: string, given: Levels | undefined): Map<string, 0 | 1> | undefined {
  if (given === undefined) return undefined;
  const levels = mapOf(given);
  if ([...levels.values()].every((level) => level === 0 || level === 1)) return levels;
  throw new InputError(`\`${name}\` has a level that is not 0 or 1`, "Write it as in { test_mode: 0 }");
}
