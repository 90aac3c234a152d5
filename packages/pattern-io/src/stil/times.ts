// Times in STIL are expressions over numbers with units and the variables of `Spec` blocks: 'period / 2 + 1ns'.
import type { Place } from "@atspeed/circuit";
import { quote } from "@atspeed/text";
import { nameOf, refuse, type Statement, unquote } from "./syntax.js";

const PREFIXES = "afpnum kMGTPE";
const TOKEN = /[\d.]+(?:[eE][-+]?\d+)?(?:\s*[afpnumkMGTPE]?(?:s|Hz)\b)?|"[^"]*"(?:\.\w+)?|[\w.]+|@\d*|\S/g;
const NUMBER = /^([\d.]+(?:[eE][-+]?\d+)?)\s*(?:([afpnumkMGTPE]?)(?:s|Hz))?$/;
/** Variables may be defined by one another, so a short file could ask for any amount of work. */
const MOST_TERMS = 1000;

/** Gives the expression that a name stands for. */
export type Variables = (name: string, place: Place) => string | undefined;

/** The variables of the categories and under the selectors that are in force. `t.Min` asks for one value of `t`. */
export function variablesOf(
  specs: readonly Statement[],
  categories: readonly string[],
  selectors: readonly Statement[],
): Variables {
  const selected = new Map(
    selectors.flatMap(({ block = [] }) => block.map(({ words }) => [unquote(words[0]), words[1]])),
  );

  // A Spec lists variables by category, or categories by variable.
  const definitions = new Map<string, Statement[]>();
  for (const holder of specs.flatMap((spec) => spec.block ?? [])) {
    for (const entry of holder.block ?? []) {
      const names = [nameOf(holder), unquote(entry.words[0])];
      const [category, name] = holder.words[0] === "Category" ? names : names.reverse();
      if (categories.length > 0 && !categories.includes(category)) continue;
      if (!definitions.get(name)?.push(entry)) definitions.set(name, [entry]);
    }
  }

  return (written, place) => {
    const [, name, asked] = /^(.*?)(?:\.(Min|Typ|Max))?$/s.exec(written)!;
    const choice = asked ?? selected.get(name) ?? "Typ";
    const values = (definitions.get(name) ?? []).map(
      ({ data, block = [] }) => data?.trim() ?? block.find(({ words }) => words[0] === choice)?.words[1],
    );
    if (new Set(values).size <= 1) return values[0];
    refuse(`${quote(name)} differs between categories`, "Name one Category in the PatternExec", place);
  };
}

/** In nanoseconds. A number with no unit is a factor, or seconds. `earlier` has the times that `@` and `@2` mean. */
export function timeOf(
  expression: string,
  variables: Variables,
  place: Place,
  earlier: readonly number[] = [],
): number {
  const tokensOf = (text: string): string[] => (text.replaceAll("'", "").match(TOKEN) ?? []).reverse();
  const fail = (): never => {
    const remedy =
      "Write a number and a unit, such as '40ns', or arithmetic on such times and the variables of a Spec";
    refuse(`${quote(expression)} is not a time`, remedy, place);
  };
  const tokens = tokensOf(expression);
  let terms = 0;

  const inParentheses = (): number[] => {
    const values = [sum()];
    while (tokens.at(-1) === "," && tokens.pop()) values.push(sum());
    return tokens.pop() === ")" ? values : fail();
  };
  const factor = (): number => {
    const token = tokens.pop();
    if (token === undefined || ++terms > MOST_TERMS) return fail();
    if (token === "-" || token === "+") return token === "-" ? -factor() : factor();
    if (token.startsWith("@")) return 1e-9 * (earlier.at(Number(token.slice(1)) - 1) ?? fail());
    if (token === "(") return inParentheses().reduce(fail);
    if ((token === "min" || token === "max") && tokens.at(-1) === "(" && tokens.pop())
      return Math[token](...inParentheses());

    const number = NUMBER.exec(token);
    if (number)
      return Number(number[1]) * 1000 ** (PREFIXES.indexOf(number[2] || " ") - PREFIXES.indexOf(" "));
    for (const inner of tokensOf(`(${variables(unquote(token), place) ?? fail()})`)) tokens.push(inner);
    return factor();
  };
  const product = (): number => {
    let value = factor();
    while (tokens.at(-1) === "*" || tokens.at(-1) === "/")
      value = tokens.pop() === "*" ? value * factor() : value / factor();
    return value;
  };
  const sum = (): number => {
    let value = product();
    while (tokens.at(-1) === "+" || tokens.at(-1) === "-")
      value += tokens.pop() === "+" ? product() : -product();
    return value;
  };

  // Rounded, so that two spellings of one time are one time.
  const time = Number(Number((1e9 * sum()).toPrecision(12)).toFixed(9)) + 0;
  return tokens.length === 0 && time >= 0 && time < Infinity ? time : fail();
}
