// What the operators compute that every type brings with it.
import type { Native } from "../elaborate/scope.js";
import { isReal, type ScalarType, type Type } from "../elaborate/types.js";
import type { Value } from "../elaborate/values.js";
import { beyond, LIMITS, unsupported, Varies } from "../limits.js";
import * as term from "../terms.js";
import type { Expression } from "../tree.js";
import { gateCells, reduced, truth } from "./logic.js";
import { SHIFTS } from "./profiles.js";
import { realOf, realValue, roundedOf } from "./real.js";
import { shifted } from "./shifts.js";

export type Use = Parameters<Native>[1];

export const ARITHMETIC = new Map<string, (a: Expression, b: Expression) => Expression>([
  ["+", term.add],
  ["-", term.sub],
  ["*", term.mul],
  ["/", term.div],
  ["mod", term.mod],
  ["rem", term.rem],
]);
export const DIVISIONS = ["/", "mod", "rem"];

const REAL_ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "**": (a, b) => a ** b,
};

/** A relation, from the two that the others follow from. Nothing for any other operator. */
export function relate<T>(
  operator: string,
  a: T,
  b: T,
  equal: (a: T, b: T) => Expression,
  less: (a: T, b: T) => Expression,
): Expression | undefined {
  if (operator === "=" || operator === "/=") return operator === "=" ? equal(a, b) : term.not(equal(a, b));
  if (operator === "<" || operator === ">=") return operator === "<" ? less(a, b) : term.not(less(a, b));
  if (operator === ">" || operator === "<=") return operator === ">" ? less(b, a) : term.not(less(b, a));
  return undefined;
}

export function equalValues(a: Value, b: Value): Expression {
  if (a.cells.length !== b.cells.length) return term.FALSE;
  return term.and(a.cells.map((cell, index) => term.equal(cell, b.cells[index])));
}

/** Arrays are ordered as words are in a dictionary. */
function lessValues(a: Value, b: Value): Expression {
  if (a.type.kind === "scalar") return term.less(a.cells[0], b.cells[0]);
  return a.cells
    .slice(0, b.cells.length)
    .reduceRight(
      (rest, cell, index) =>
        term.ite(term.equal(cell, b.cells[index]), rest, term.less(cell, b.cells[index])),
      term.constant(a.cells.length < b.cells.length),
    );
}

/** `type` is that of the result. */
export function predefinedOperator(values: Value[], type: Type, use: Use): Value {
  const { name, at } = use;
  const [a, b] = values as [Value, Value?];
  if (name === "??") return truth(a.cells[0]);

  const relation = b && relate(name.replace("?", ""), a, b, equalValues, lessValues);
  if (relation) return { type, cells: [relation] };
  if (name === "minimum" || name === "maximum") {
    const [low, high] = name === "minimum" ? [a, b!] : [b!, a];
    return { type, cells: [term.ite(lessValues(a, b!), low.cells[0], high.cells[0])] };
  }
  if (values.some((value) => isReal(value.type))) return realOperator(values, type, use);
  if (type.base.number) return integerOperator(values, type as ScalarType, use);

  if (SHIFTS.includes(name) && b?.type.base.number) {
    const isArithmetic = name.endsWith("a");
    const fill = {
      movingLeft: isArithmetic ? a.cells.at(-1)! : term.FALSE,
      movingRight: isArithmetic ? a.cells[0] : term.FALSE,
    };
    return { type: a.type, cells: shifted(a.cells, b.cells[0], fill, use) };
  }
  if (!b && name !== "not") return reduced(name, a);
  return {
    type: values.find((value) => value.type.kind === "array")?.type ?? type,
    cells: gateCells(name, values, at),
  };
}

function realOperator(values: Value[], type: Type, { name, at }: Use): Value {
  const [a, b] = values.map((value) => realOf(value, at));
  const result =
    values.length === 2 ? REAL_ARITHMETIC[name](a, b) : name === "abs" ? Math.abs(a) : name === "-" ? -a : a;
  return (isReal(type) ? realValue : roundedOf)(type, result, at);
}

function integerOperator(values: Value[], type: ScalarType, use: Use): Value {
  const { context, name, at } = use;
  const [a, b] = values.map(({ cells }) => cells[0]) as [Expression, Expression?];
  let result: Expression;
  if (!b) result = name === "abs" ? term.abs(a) : name === "-" ? term.sub(term.FALSE, a) : a;
  else result = name === "**" ? power(a, b, use) : ARITHMETIC.get(name)!(a, b);
  if (b && DIVISIONS.includes(name))
    context.check(term.not(term.equal(b, term.FALSE)), "the divisor is not 0", at);

  // Literals have no bounds of their own, as in 2**31 - 1.
  if (term.isConstant(result)) {
    if (result.min.toString(2).length > LIMITS.bits) throw beyond("the bits of a number", LIMITS.bits, at);
    return { type, cells: [result] };
  }
  context.check(term.inside(result, type), `"${name}" does not overflow`, at);
  return { type, cells: [term.within(result, type)] };
}

function power(base: Expression, exponent: Expression, { context, at }: Use): Expression {
  if (term.isConstant(exponent)) {
    if (exponent.min < 0n || exponent.min > 256n) throw unsupported(`an exponent of ${exponent.min}`, at);
    if (term.isConstant(base)) return term.constant(base.min ** exponent.min);
    if (exponent.min > 8n) throw new Varies(base, at);
    return Array.from({ length: Number(exponent.min) }, () => base).reduce(term.mul, term.TRUE);
  }
  if (!term.isConstant(base) || base.min < 2n) throw new Varies(exponent, at);

  context.check(term.inside(exponent, { min: 0n, max: 63n }), '"**" does not overflow', at);
  let result = term.TRUE;
  for (let n = 1n; n < 64n; n++)
    result = term.ite(term.equal(exponent, term.constant(n)), term.constant(base.min ** n), result);
  return result;
}
