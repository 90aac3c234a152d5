// Vectors as numbers. numeric_std is modelled with its answers for metavalues. Where a package's answer is an
// accident of its code (Synopsys metavalues, integers that do not fit, a divisor of 0), the result is arbitrary.
import {
  type ArrayType,
  compatible,
  downto,
  isInteger,
  isLogic,
  type Numeric,
  sizeOf,
  STD_LOGIC_VECTOR,
  type Type,
} from "../elaborate/types.js";
import type { Elaboration, Value } from "../elaborate/values.js";
import { LIMITS, tooLarge, unsupported } from "../limits.js";
import type { At } from "../syntax/ast.js";
import * as term from "../terms.js";
import type { Expression, Interval } from "../tree.js";
import { hasMetavalue, hasNineValues, level, WEAK_ONE, X } from "./logic.js";
import { ARITHMETIC, DIVISIONS, relate, truth } from "./predefined.js";

export const SYNOPSYS_CORNER = "Synopsys arithmetic may meet a metavalue or an integer that does not fit";

export function numberOf({ type, cells }: Value, signed: boolean, at: At): Expression {
  if (isInteger(type)) return cells[0];
  if (cells.length === 0) throw unsupported("arithmetic on a null array", at);
  if (cells.length > LIMITS.bits) throw tooLarge("the bits of a number", LIMITS.bits, at);
  const bits = cells.map((cell) => term.bit(cell, 0)).reverse();
  if (!signed || type.kind === "scalar") return term.pack(bits);
  const sign = bits.pop()!;
  return term.sub(term.pack(bits), term.pack([...bits.map(() => term.FALSE), sign]));
}

export function sized(type: ArrayType, length: number, at: At): ArrayType {
  const result = { ...type, range: downto(length), hasMovingBounds: false };
  sizeOf(result, at);
  return result;
}

/** The low bits of the number, or all X where `isUnknown` holds. */
export function vectorOf(
  type: ArrayType,
  length: number,
  number: Expression,
  at: At,
  isUnknown = term.FALSE,
): Value {
  const result = sized(type, length, at);
  const cell = (_: unknown, index: number): Expression =>
    term.ite(isUnknown, X, level(type, term.bit(number, length - 1 - index)));
  return { type: result, cells: Array.from({ length }, cell) };
}

function capacity(length: number, signed: boolean): Interval {
  const size = 2n ** BigInt(length);
  return signed ? { min: -size / 2n, max: size / 2n - 1n } : { min: 0n, max: size - 1n };
}

interface Setting {
  /** How a std_logic_vector reads as a number here, if it does. */
  readonly vectorsAs?: Numeric;
  readonly hint?: Type;
  readonly at: At;
}

export function numericOperator(
  context: Elaboration,
  operator: string,
  values: Value[],
  { vectorsAs, hint, at }: Setting,
): Value | undefined {
  const vectors = values.filter(({ type }) => type.kind === "array");
  const type = (vectors.find(({ type }) => type.base) ?? vectors[0])?.type as ArrayType | undefined;
  const numeric =
    type && (type.base?.numeric ?? (compatible(type, STD_LOGIC_VECTOR) ? vectorsAs : undefined));
  const isRelation = relate(operator, term.TRUE, term.TRUE, term.equal, term.less) !== undefined;
  if (!numeric || !(isRelation || ARITHMETIC.has(operator) || operator === "abs")) return undefined;
  const { signed, synopsys } = numeric;
  const isCarry = (other: Type): boolean => isLogic(other) && ["+", "-"].includes(operator);
  if (!values.every((value) => isInteger(value.type) || compatible(value.type, type) || isCarry(value.type)))
    return undefined;
  if (values.length === 1 && !["+", "-", "abs"].includes(operator)) return undefined;

  const [a, b] = values.map((value) => numberOf(value, signed, at)) as [Expression, Expression?];
  const isUnknown = term.or(values.map(hasMetavalue));
  const lengths = vectors.map(({ cells }) => cells.length);
  const integer = values.find(({ type }) => isInteger(type))?.cells[0];
  const misfit = integer ? term.not(term.inside(integer, capacity(lengths[0], signed))) : term.FALSE;
  if (integer && !signed && !synopsys)
    context.check(term.not(term.less(integer, term.FALSE)), "the operand is natural", at);

  if (b && isRelation) {
    const holds = relate(operator, a, b, term.equal, term.less)!;
    if (synopsys) return context.approximate(truth(holds), term.or([isUnknown, misfit]), SYNOPSYS_CORNER, at);
    return truth(term.ite(isUnknown, term.constant(operator === "/="), holds));
  }
  if (!b && operator === "+") return values[0];
  const number = b
    ? ARITHMETIC.get(operator)!(a, b)
    : operator === "abs"
      ? term.abs(a)
      : term.sub(term.FALSE, a);
  const resultType = synopsys && hint?.base === STD_LOGIC_VECTOR.base ? STD_LOGIC_VECTOR : type;
  const result = vectorOf(
    resultType,
    resultLength(operator, lengths),
    number,
    at,
    hasNineValues(type) ? isUnknown : term.FALSE,
  );
  if (!b || operator === "+" || operator === "-") return result;
  const byZero = DIVISIONS.includes(operator) ? term.equal(b, term.FALSE) : term.FALSE;
  // The 1993 body of "mod" takes a sign of 'H' for negative in one place and for positive in another.
  const hasWeakSign = signed && operator === "mod" && hasNineValues(values[0].type);
  const weakSign = hasWeakSign ? term.equal(values[0].cells[0], WEAK_ONE) : term.FALSE;
  const why = `"${operator}" may meet a divisor of 0, a sign of 'H' or an integer that does not fit the vector`;
  return context.approximate(
    result,
    term.and([term.not(isUnknown), term.or([misfit, byZero, weakSign])]),
    why,
    at,
  );
}

/** An integer operand counts as a vector as long as the other operand. */
function resultLength(operator: string, [left, right = left]: number[]): number {
  if (operator === "*") return left + right;
  if (operator === "/") return left;
  return DIVISIONS.includes(operator) ? right : Math.max(left, right);
}
