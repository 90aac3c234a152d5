// Times in STIL are expressions over numbers with units and the variables of `Spec` blocks: 'period / 2 + 1ns'.
import { InputError } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import { type Statement, unquote } from "./syntax.js";

const NANOSECONDS: Readonly<Record<string, number>> = { f: 1e-6, p: 1e-3, n: 1, u: 1e3, m: 1e6, "": 1e9 };
const TOKEN = /[\d.]+(?:[eE][-+]?\d+)?\s*(?:[fpnum]?s\b)?|"[^"]*"|[\w.]+|\S/g;
const NUMBER = /^([\d.]+(?:[eE][-+]?\d+)?)\s*(?:([fpnum]?)s)?$/;
/** Variables may be defined by one another, so a short file could ask for any amount of work. */
const MOST_TERMS = 1000;

/** Per variable, its expression in the categories and under the selectors that are in force. */
export function variablesOf(
  specs: readonly Statement[],
  categories: readonly string[],
  selectors: readonly Statement[],
): Map<string, string> {
  const selected = new Map(
    selectors.flatMap(({ block = [] }) => block.map(({ words }) => [unquote(words[0]), words[1]])),
  );
  const variables = new Map<string, string>();
  const define = (name: string, category: string, { data, block = [] }: Statement): void => {
    const choice = block.find(({ words }) => words[0] === (selected.get(name) ?? "Typ"));
    const expression = data ?? choice?.words[1];
    if (expression !== undefined && (categories.length === 0 || categories.includes(category)))
      variables.set(name, expression);
  };

  // A Spec lists variables by category, or categories by variable.
  for (const { words, block = [] } of specs.flatMap((spec) => spec.block ?? [])) {
    const outer = unquote(words[1] ?? "");
    for (const entry of block) {
      const inner = unquote(entry.words[0]);
      if (words[0] === "Category") define(inner, outer, entry);
      else define(outer, inner, entry);
    }
  }
  return variables;
}

/** In nanoseconds. A number with no unit is a factor, or 0. */
export function timeOf(
  expression: string,
  variables: ReadonlyMap<string, string>,
  place: { file?: string; line: number },
): number {
  const tokensOf = (text: string): string[] => (text.replaceAll("'", "").match(TOKEN) ?? []).reverse();
  const fail = (): never => {
    const remedy =
      "Write a number and a unit, such as '40ns', or arithmetic on such times and the variables of a Spec";
    throw new InputError(`${quote(expression)} is not a time`, remedy, place);
  };
  const tokens = tokensOf(expression);
  let terms = 0;

  const factor = (): number => {
    const token = tokens.pop();
    if (token === undefined || ++terms > MOST_TERMS) return fail();
    if (token === "-") return -factor();
    if (token === "(") {
      const value = sum();
      return tokens.pop() === ")" ? value : fail();
    }

    const number = NUMBER.exec(token.trim());
    if (number) return Number(number[1]) * (number[2] === undefined ? 1 : NANOSECONDS[number[2]]);
    for (const inner of tokensOf(`(${variables.get(unquote(token)) ?? fail()})`)) tokens.push(inner);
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

  const time = sum();
  // Rounded, so that two spellings of one time are one time.
  return tokens.length === 0 && time >= 0 && time < Infinity ? Number(time.toPrecision(12)) : fail();
}
