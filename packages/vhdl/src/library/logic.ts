// bit, boolean and the nine values of std_ulogic. In the order U X 0 1 Z W L H -, bit 1 of a value's position says
// that it is 0, 1, L or H, and bit 0 then says which level.
import { BOOLEAN, STD_ULOGIC, type Type, wholeType } from "../elaborate/types.js";
import type { Elaboration, Value } from "../elaborate/values.js";
import { Unmodelled } from "../limits.js";
import type { At } from "../syntax/ast.js";
import { and, bit, constant, equal, FALSE, ite, not, or, pack, TRUE, xor } from "../terms.js";
import type { Expression } from "../tree.js";

export const U = constant(0);
export const X = constant(1);
export const WEAK_ONE = constant(7);
const DONT_CARE = constant(8);

export const truth = (holds: Expression): Value => ({ type: BOOLEAN, cells: [holds] });

const elementType = (type: Type): Type => (type.kind === "array" ? type.element : type);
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

function combine(type: Type, operator: "and" | "or" | "xor", a: Expression, b: Expression): Expression {
  const twoValued = (x: Expression, y: Expression): Expression =>
    operator === "xor" ? xor(x, y) : operator === "and" ? and([x, y]) : or([x, y]);
  if (!hasNineValues(type)) return twoValued(a, b);
  const known = level(type, twoValued(bit(a, 0), bit(b, 0)));
  const undecided = ite(and([isKnown(a), isKnown(b)]), known, ite(or([equal(a, U), equal(b, U)]), U, X));
  if (operator === "xor") return undecided;
  const controls = operator === "and" ? isLow : isHigh;
  return ite(or([controls(a), controls(b)]), level(type, constant(operator === "or")), undecided);
}

/** A cell as 'X', '0' or '1'. */
export function stripped(cell: Expression): Expression {
  return ite(isKnown(cell), level(STD_ULOGIC, bit(cell, 0)), X);
}

const PLAIN_GATES: Record<string, "and" | "or" | "xor"> = {
  and: "and",
  nand: "and",
  or: "or",
  nor: "or",
  xor: "xor",
  xnor: "xor",
};

/** The cells of a logical operator on two operands, each a vector or one element, or of `not`. */
export function gateCells(operator: string, [a, b]: readonly Value[], at: At): Expression[] {
  if (operator === "not") return a.cells.map((cell) => negate(a.type, cell));
  const { length } = (a.type.kind === "array" ? a : b).cells;
  const [left, right] = [a, b].map(({ type, cells }) =>
    type.kind === "array" ? cells : Array<Expression>(length).fill(cells[0]),
  );
  if (left.length !== right.length)
    throw new Unmodelled(`the operands of "${operator}" differ in length`, at);

  const gate = PLAIN_GATES[operator];
  const cells = left.map((cell, index) => combine(a.type, gate, cell, right[index]));
  return gate === operator ? cells : cells.map((cell) => negate(a.type, cell));
}

/** A logical operator over all elements of a vector. */
export function reduced(operator: string, { type, cells }: Value): Value {
  const gate = PLAIN_GATES[operator];
  const element = wholeType(elementType(type));
  const result = (cell: Expression): Value => ({
    type: element,
    cells: [gate === operator ? cell : negate(type, cell)],
  });

  const levels = cells.map((cell) => bit(cell, 0));
  const twoValued = gate === "xor" ? levels.reduce(xor, FALSE) : (gate === "and" ? and : or)(levels);
  if (!hasNineValues(type)) return result(twoValued);

  const unknown = ite(or(cells.map((cell) => equal(cell, U))), U, X);
  const undecided = ite(and(cells.map(isKnown)), level(type, twoValued), unknown);
  if (gate === "xor") return result(undecided);
  const isDecided = or(cells.map(gate === "and" ? isLow : isHigh));
  return result(ite(isDecided, level(type, constant(gate === "or")), undecided));
}

/** `?=` on two cells of std_ulogic. */
export function matchCell(a: Expression, b: Expression): Expression {
  const differs = combine(STD_ULOGIC, "xor", a, b);
  return ite(
    or([equal(a, DONT_CARE), equal(b, DONT_CARE)]),
    level(STD_ULOGIC, TRUE),
    negate(STD_ULOGIC, differs),
  );
}

/** Whether all elements agree, where '-' agrees with anything and no other metavalue with anything else. */
export function matches(a: Value, b: Value): Expression {
  if (a.cells.length !== b.cells.length) return FALSE;
  const agree = (x: Expression, y: Expression): Expression =>
    hasNineValues(a.type)
      ? or([equal(x, DONT_CARE), equal(y, DONT_CARE), and([isLow(x), isLow(y)]), and([isHigh(x), isHigh(y)])])
      : equal(x, y);
  return and(a.cells.map((cell, index) => agree(cell, b.cells[index])));
}

export function lastValueOf(context: Elaboration, signal: Value, at: At): Expression[] {
  const events = context.historyOf(signal, "event", at);
  const last = context.historyOf(signal, "last_value", at);
  const unchanged = or(last.map((cell, index) => and([events[index], equal(cell, signal.cells[index])])));
  context.check(not(unchanged), "an event changes the signal", at);
  return last;
}
