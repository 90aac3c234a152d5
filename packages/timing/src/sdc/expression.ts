// Tcl's `expr`, by precedence climbing. As in Tcl, a quotient of two whole numbers is whole.
import { LIMITS, quote } from "@atspeed/text";
import { NotUnderstood, numberOf } from "./tcl.js";

const TOKEN = /\s*((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|"[^"]*"|\{[^}]*\}|\w+|\*\*|[<>=!]=|&&|\|\||\S)/giy;

/** Loosest first. */
const LEVELS = [
  ["||"],
  ["&&"],
  ["eq", "ne", "==", "!="],
  ["<", ">", "<=", ">="],
  ["+", "-"],
  ["*", "/", "%"],
  ["**"],
];

const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a - b * Math.floor(a / b),
  "**": (a, b) => a ** b,
};

/** Each with whether its result is whole, where that does not depend on its arguments. */
const FUNCTIONS = new Map<string, readonly [(...numbers: number[]) => number, boolean?]>([
  ["abs", [Math.abs]],
  ["min", [Math.min]],
  ["max", [Math.max]],
  ["int", [Math.trunc, true]],
  ["round", [Math.round, true]],
  ["double", [Number, false]],
  ["ceil", [Math.ceil, false]],
  ["floor", [Math.floor, false]],
  ["sqrt", [Math.sqrt, false]],
  ["pow", [Math.pow, false]],
]);

const isWhole = (text: string): boolean => /^\s*[+-]?\d+\s*$/.test(text);

function written(result: number | boolean, asWhole: boolean): string {
  if (typeof result === "boolean") return String(Number(result));
  if (!Number.isFinite(result)) throw new NotUnderstood("the expression has no finite value");
  if (asWhole) return String(Math.floor(result));
  return isWhole(String(result)) ? `${result}.0` : String(result);
}

export function isTrue(text: string): boolean {
  if (/^(true|yes|on|false|no|off)$/i.test(text)) return /^(true|yes|on)$/i.test(text);
  return numberOf(text) !== 0;
}

function apply(operator: string, a: string, b: string): string {
  if (operator === "&&") return written(isTrue(a) && isTrue(b), true);
  if (operator === "||") return written(isTrue(a) || isTrue(b), true);
  if (operator === "eq" || operator === "ne") return written((a === b) === (operator === "eq"), true);
  if (operator === "==" || operator === "!=") {
    const isSame = a === b || (a !== "" && b !== "" && Number(a) === Number(b));
    return written(isSame === (operator === "=="), true);
  }
  return written(ARITHMETIC[operator](numberOf(a), numberOf(b)), isWhole(a) && isWhole(b));
}

/** The value of an expression whose variables have been substituted. */
export function evaluateExpression(text: string): string {
  const tokens = Array.from(text.matchAll(TOKEN), ([, token]) => token);
  const malformed = (): Error => new NotUnderstood(`${quote(text.trim())} is not an expression`);
  if (tokens.length > LIMITS.nesting) throw new NotUnderstood("the expression is too long");
  let at = 0;

  const accept = (token: string): boolean => tokens[at] === token && ++at > 0;
  const expect = (token: string): void => {
    if (!accept(token)) throw malformed();
  };

  function conditional(): string {
    const condition = binary(0);
    if (!accept("?")) return condition;

    const ifTrue = conditional();
    expect(":");
    const ifFalse = conditional();
    return isTrue(condition) ? ifTrue : ifFalse;
  }

  function binary(level: number): string {
    if (level === LEVELS.length) return operand();
    let value = binary(level + 1);
    while (LEVELS[level].includes(tokens[at])) value = apply(tokens[at++], value, binary(level + 1));
    return value;
  }

  function operand(): string {
    const token = tokens.at(at++) ?? "";
    if (token === "-" || token === "+") return apply(token, "0", operand());
    if (token === "!") return written(!isTrue(operand()), true);
    if (/^["{].*["}]$/s.test(token)) return token.slice(1, -1);
    if (token === "(") {
      const value = conditional();
      expect(")");
      return value;
    }

    if (!/^[\w.]/.test(token)) throw malformed();
    return accept("(") ? call(token) : token;
  }

  function call(name: string): string {
    const [compute, asWhole] = FUNCTIONS.get(name) ?? [];
    if (!compute) throw new NotUnderstood(`the function ${quote(name)} is unknown`);

    const operands = [conditional()];
    while (accept(",")) operands.push(conditional());
    expect(")");
    return written(compute(...operands.map(numberOf)), asWhole ?? operands.every(isWhole));
  }

  const value = conditional();
  if (at < tokens.length) throw malformed();
  return value;
}
