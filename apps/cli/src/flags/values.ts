// Parsers of flag values, for `Option.argParser`.
import { InvalidArgumentError } from "commander";

function toNumber(text: string): number {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
}

export function integer(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = toNumber(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Give a whole number, ${range}.`);
  };
}

export function positiveNumber(text: string): number {
  const value = toNumber(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError("Give a number above 0.");
}

/** `0.95` or `95%`. */
export function fraction(text: string): number {
  const value = toNumber(text.replace(/%$/, "e-2"));
  if (value >= 0 && value <= 1) return value;
  throw new InvalidArgumentError("Give a fraction from 0 to 1, such as 0.95, or a percentage, such as 95%.");
}

/** For a flag that may be given several times. */
export function repeatable(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** `NAME=0` or `NAME=1`, which may be given several times. */
export function assignments(text: string, earlier?: ReadonlyMap<string, 0 | 1>): Map<string, 0 | 1> {
  const [, name, digit] = /^(.+)=([01])$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Write NAME=0 or NAME=1.");
  const value = digit === "1" ? 1 : 0;
  if (earlier?.get(name) === 1 - value)
    throw new InvalidArgumentError(`${name} already has the other value.`);
  return new Map(earlier).set(name, value);
}
