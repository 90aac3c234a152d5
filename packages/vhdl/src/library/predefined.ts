// The operators that every type brings with it.
import {
  BOOLEAN,
  compatible,
  downto,
  INTEGER,
  isInteger,
  isLogic,
  type ScalarType,
} from "../elaborate/types.js";
import type { Elaboration, Value } from "../elaborate/values.js";
import { invalid, LIMITS, tooLarge, unsupported } from "../limits.js";
import type { At } from "../syntax/ast.js";
import * as term from "../terms.js";
import type { Expression } from "../tree.js";
import { combine, elementType, hasNineValues, level, negate } from "./logic.js";

type Binary = (a: Expression, b: Expression) => Expression;

export const ARITHMETIC = new Map<string, Binary>([
  ["+", term.add],
  ["-", term.sub],
  ["*", term.mul],
  ["/", term.div],
  ["mod", term.mod],
  ["rem", term.rem],
]);
export const DIVISIONS = ["/", "mod", "rem"];
const GATES = new Map<string, "and" | "or" | "xor">([
  ["and", "and"],
  ["nand", "and"],
  ["or", "or"],
  ["nor", "or"],
  ["xor", "xor"],
  ["xnor", "xor"],
]);
const LONG_INTEGER = { min: -(2n ** 63n), max: 2n ** 63n - 1n };

export const truth = (holds: Expression): Value => ({ type: BOOLEAN, cells: [holds] });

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
  return a.cells
    .slice(0, b.cells.length)
    .reduceRight(
      (rest, cell, index) =>
        term.ite(term.equal(cell, b.cells[index]), rest, term.less(cell, b.cells[index])),
      term.constant(a.cells.length < b.cells.length),
    );
}

export function predefinedOperator(
  context: Elaboration,
  operator: string,
  values: Value[],
  at: At,
): Value | undefined {
  const [a, b] = values as [Value, Value?];
  const relation = b && compatible(a.type, b.type) && relate(operator, a, b, equalValues, lessValues);
  if (relation) return truth(relation);
  if (values.every(({ type }) => isInteger(type))) return integerOperator(context, operator, values, at);
  if (!isLogic(elementType(a.type))) return undefined;
  const result = (cells: Expression[]): Value => ({ type: logicResultType(a), cells });
  if (!b) return operator === "not" ? result(a.cells.map((cell) => negate(a.type, cell))) : undefined;
  if (a.type.kind === "array" && isInteger(b.type)) {
    const cells = shifted(context, operator, a, b.cells[0], at);
    return cells && (a.type.base?.numeric || hasNineValues(a.type) ? result(cells) : { type: a.type, cells });
  }
  const gate = GATES.get(operator);
  if (!gate || !compatible(a.type, b.type)) return undefined;
  if (a.cells.length !== b.cells.length) throw invalid(`the operands of "${operator}" differ in length`, at);
  const cells = a.cells.map((cell, index) => combine(a.type, gate, cell, b.cells[index]));
  return result(gate === operator ? cells : cells.map((cell) => negate(a.type, cell)));
}

/** The standard packages renumber their results, each in its own way. */
function logicResultType({ type, cells }: Value): Value["type"] {
  if (type.kind === "scalar") return { ...type, min: 0n, max: BigInt(type.literals!.length - 1) };
  if (type.kind !== "array" || !(hasNineValues(type) || type.base?.numeric)) return type;
  const range = type.base?.numeric
    ? downto(cells.length)
    : { min: 1n, max: BigInt(cells.length), descending: false };
  return { ...type, range, hasMovingBounds: false };
}

function integerOperator(context: Elaboration, operator: string, values: Value[], at: At): Value | undefined {
  const [a, b] = values.map(({ cells }) => cells[0]) as [Expression, Expression?];
  let result: Expression | undefined;
  if (!b)
    result =
      operator === "abs"
        ? term.abs(a)
        : operator === "-"
          ? term.sub(term.FALSE, a)
          : operator === "+"
            ? a
            : undefined;
  else if (operator === "**") result = power(context, a, b, at);
  else result = ARITHMETIC.get(operator)?.(a, b);
  if (!result) return undefined;
  if (b && DIVISIONS.includes(operator))
    context.check(term.not(term.equal(b, term.FALSE)), "the divisor is not 0", at);
  const types = values.map(({ type }) => type as ScalarType);
  const isLong = [...types, a, b ?? a].some(({ min, max }) => min < INTEGER.min || max > INTEGER.max);
  const { min, max } = isLong ? LONG_INTEGER : INTEGER;
  const type = { ...(types.find(({ base }) => base !== INTEGER.base) ?? INTEGER), min, max };
  // Literals have no bounds of their own, as in 2**31 - 1.
  if (term.isConstant(result)) {
    if (result.min.toString(2).length > LIMITS.bits) throw tooLarge("the bits of a number", LIMITS.bits, at);
    return { type, cells: [result] };
  }
  context.check(term.inside(result, type), `"${operator}" does not overflow`, at);
  return { type, cells: [term.within(result, type)] };
}

function power(context: Elaboration, base: Expression, exponent: Expression, at: At): Expression {
  if (term.isConstant(exponent)) {
    if (exponent.min < 0n || exponent.min > 256n) throw unsupported(`an exponent of ${exponent.min}`, at);
    if (term.isConstant(base)) return term.constant(base.min ** exponent.min);
    if (exponent.min > 8n) throw unsupported("a power of a variable beyond the eighth", at);
    return Array.from({ length: Number(exponent.min) }, () => base).reduce(term.mul, term.TRUE);
  }
  if (!term.isConstant(base) || base.min < 2n)
    throw unsupported("a variable exponent, unless on a constant above 1,", at);
  context.check(term.inside(exponent, { min: 0n, max: 63n }), '"**" does not overflow', at);
  let result = term.TRUE;
  for (let n = 1n; n < 64n; n++)
    result = term.ite(term.equal(exponent, term.constant(n)), term.constant(base.min ** n), result);
  return result;
}

/** The cells after a shift or rotation. A negative count goes the other way. */
export function shifted(
  context: Elaboration,
  operator: string,
  { type, cells }: Value,
  count: Expression,
  at: At,
): Expression[] | undefined {
  if (!["sll", "srl", "sla", "sra", "rol", "ror"].includes(operator)) return undefined;
  const { length } = cells;
  if (length === 0) return [];
  const leftwards = ["sll", "sla", "rol"].includes(operator) ? count : term.sub(term.FALSE, count);
  const rotates = operator.startsWith("ro");
  const [low, high] = [term.constant(-length), term.constant(length)];
  const clamped = term.ite(
    term.less(leftwards, low),
    low,
    term.ite(term.less(high, leftwards), high, leftwards),
  );
  const amount = rotates ? term.mod(leftwards, high) : term.within(clamped, { min: low.min, max: high.min });
  const zero = level(type, term.FALSE);
  const by = (steps: number): Expression[] =>
    cells.map((_, index) => {
      if (rotates) return cells[(index + steps) % length];
      return cells[index + steps] ?? (operator.endsWith("a") ? cells[steps > 0 ? length - 1 : 0] : zero);
    });
  context.spend(Number(amount.max - amount.min) * length, at);
  let result = by(Number(amount.max));
  for (let steps = amount.min; steps < amount.max; steps++) {
    const when = term.equal(amount, term.constant(steps));
    result = by(Number(steps)).map((cell, index) => term.ite(when, cell, result[index]));
  }
  return result;
}
