// bit, boolean and the nine values of std_ulogic. In the order U X 0 1 Z W L H -, bit 1 of a value's position says
// that it is 0, 1, L or H, and bit 0 then says which level.
import { STD_ULOGIC, type Type } from "../elaborate/types.js";
import type { Value } from "../elaborate/values.js";
import { and, bit, constant, equal, FALSE, ite, not, or, pack, TRUE, xor } from "../terms.js";
import type { Expression } from "../tree.js";

const U = constant(0);
export const X = constant(1);
export const WEAK_ONE = constant(7);
export const DONT_CARE = constant(8);

export const elementType = (type: Type): Type => (type.kind === "array" ? type.element : type);
export const hasNineValues = (type: Type): boolean => elementType(type).base === STD_ULOGIC.base;

export const isKnown = (cell: Expression): Expression => bit(cell, 1);
export const isHigh = (cell: Expression): Expression => and([isKnown(cell), bit(cell, 0)]);
export const isLow = (cell: Expression): Expression => and([isKnown(cell), not(bit(cell, 0))]);

/** The 0 or 1 of the type's elements. */
export function level(type: Type, high: Expression): Expression {
  return hasNineValues(type) ? pack([high, TRUE]) : high;
}

export function hasMetavalue({ type, cells }: Value): Expression {
  return hasNineValues(type) ? not(and(cells.map(isKnown))) : FALSE;
}

export function negate(type: Type, cell: Expression): Expression {
  if (!hasNineValues(type)) return not(cell);
  return ite(isKnown(cell), level(type, not(bit(cell, 0))), ite(equal(cell, U), U, X));
}

export function combine(
  type: Type,
  operator: "and" | "or" | "xor",
  a: Expression,
  b: Expression,
): Expression {
  const twoValued = (x: Expression, y: Expression): Expression =>
    operator === "xor" ? xor(x, y) : operator === "and" ? and([x, y]) : or([x, y]);
  if (!hasNineValues(type)) return twoValued(a, b);
  const known = level(type, twoValued(bit(a, 0), bit(b, 0)));
  const undecided = ite(and([isKnown(a), isKnown(b)]), known, ite(or([equal(a, U), equal(b, U)]), U, X));
  if (operator === "xor") return undecided;
  const controls = operator === "and" ? isLow : isHigh;
  return ite(or([controls(a), controls(b)]), level(type, constant(operator === "or")), undecided);
}
