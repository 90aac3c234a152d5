// Builders of expressions. They work out each interval, and fold whatever the intervals decide.
import { areAlike } from "./alike.js";
import type { Expression, Interval, Operator, Variable } from "./tree.js";

export function constant(value: bigint | number | boolean): Expression {
  const exact = BigInt(value);
  return { op: "constant", min: exact, max: exact };
}

export const FALSE = constant(0);
export const TRUE = constant(1);

export const isConstant = (term: Expression): boolean => term.op === "constant";
export const isFalse = (term: Expression): boolean => term.max === 0n;
export const isTrue = (term: Expression): boolean => term.min === 1n;

const least = (...values: bigint[]): bigint => values.reduce((a, b) => (a < b ? a : b));
const greatest = (...values: bigint[]): bigint => values.reduce((a, b) => (a > b ? a : b));
const magnitude = ({ min, max }: Interval): bigint => greatest(-min, max);

function node(op: Operator, operands: readonly Expression[], min = 0n, max = 1n): Expression {
  return min >= max ? constant(min) : { op, operands, min, max };
}

export function read(variable: Variable): Expression {
  const { min, max } = variable;
  return min >= max ? constant(min) : { op: "read", variable, min, max };
}

export function add(a: Expression, b: Expression): Expression {
  return node("add", [a, b], a.min + b.min, a.max + b.max);
}

export function sub(a: Expression, b: Expression): Expression {
  return node("sub", [a, b], a.min - b.max, a.max - b.min);
}

export function mul(a: Expression, b: Expression): Expression {
  const corners = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max];
  return node("mul", [a, b], least(...corners), greatest(...corners));
}

/** A divisor of zero gives any value, here and in `rem` and `mod`: check for it first. */
export function div(a: Expression, b: Expression): Expression {
  if (b.min <= 0n && b.max >= 0n) return node("div", [a, b], -magnitude(a), magnitude(a));
  const corners = [a.min / b.min, a.min / b.max, a.max / b.min, a.max / b.max];
  return node("div", [a, b], least(...corners), greatest(...corners));
}

export function rem(a: Expression, b: Expression): Expression {
  if (isConstant(a) && isConstant(b)) return constant(b.min && a.min % b.min);
  const most = magnitude(b) - 1n;
  return node("rem", [a, b], a.min < 0n ? -most : 0n, a.max > 0n ? most : 0n);
}

export function mod(a: Expression, b: Expression): Expression {
  if (isConstant(a) && isConstant(b)) return constant(b.min && ((a.min % b.min) + b.min) % b.min);
  if (a.min >= 0n && a.max < b.min) return a;
  return node("mod", [a, b], least(0n, b.min + 1n), greatest(0n, b.max - 1n));
}

export function abs(a: Expression): Expression {
  return within(ite(less(a, FALSE), sub(FALSE, a), a), { min: 0n, max: magnitude(a) });
}

export function equal(a: Expression, b: Expression): Expression {
  if (a.max < b.min || b.max < a.min) return FALSE;
  return a === b || (isConstant(a) && isConstant(b)) ? TRUE : node("equal", [a, b]);
}

export function less(a: Expression, b: Expression): Expression {
  if (a.max < b.min) return TRUE;
  return a.min >= b.max ? FALSE : node("less", [a, b]);
}

export function between(value: Expression, low: Expression, high: Expression): Expression {
  return not(or([less(value, low), less(high, value)]));
}

export function inside(value: Expression, { min, max }: Interval): Expression {
  return between(value, constant(min), constant(max));
}

export function not(a: Expression): Expression {
  if (a.op === "not") return a.operands[0];
  return node("not", [a], 1n - a.max, 1n - a.min);
}

export function and(terms: readonly Expression[]): Expression {
  if (terms.some(isFalse)) return FALSE;
  const open = terms.filter((term) => !isTrue(term));
  return open.length < 2 ? (open[0] ?? TRUE) : node("and", open);
}

export function or(terms: readonly Expression[]): Expression {
  if (terms.some(isTrue)) return TRUE;
  const open = terms.filter((term) => !isFalse(term));
  if (open.length === 2 && open[1].op === "not" && open[1].operands[0] === open[0]) return TRUE;
  return open.length < 2 ? (open[0] ?? FALSE) : node("or", open);
}

export function xor(a: Expression, b: Expression): Expression {
  return isConstant(a) && isConstant(b) ? constant(a.min ^ b.min) : node("xor", [a, b]);
}

export function ite(condition: Expression, then: Expression, otherwise: Expression): Expression {
  if (isTrue(condition) || then === otherwise) return then;
  if (isFalse(condition)) return otherwise;
  if (isConstant(then) && isConstant(otherwise) && then.min === otherwise.min) return then;
  return node(
    "ite",
    [condition, then, otherwise],
    least(then.min, otherwise.min),
    greatest(then.max, otherwise.max),
  );
}

export function bit(value: Expression, index: number): Expression {
  const shift = BigInt(index);
  if (value.min >> shift === value.max >> shift) return constant((value.min >> shift) & 1n);
  if (value.op === "pack") return value.operands[index] ?? FALSE;
  if (index === 0 && value.min === 0n && value.max === 1n) return value;
  return node("bit", [value, constant(index)]);
}

export function pack(bits: readonly Expression[]): Expression {
  const bound = (end: "min" | "max"): bigint => bits.reduceRight((sum, term) => 2n * sum + term[end], 0n);
  return node("pack", bits, bound("min"), bound("max"));
}

export function within(value: Expression, { min, max }: Interval): Expression {
  if (value.min >= min && value.max <= max) return value;
  if (value.min > max || value.max < min) return constant(min);
  return node("within", [value], greatest(min, value.min), least(max, value.max));
}

/** `a - b`, where that is the same for all values of the variables, as for the bounds of `v(4*i + 3 downto 4*i)`. */
export function constantDifference(a: Expression, b: Expression): bigint | undefined {
  const factors = new Map<Expression, bigint>();
  const pending: [Expression, bigint][] = [
    [a, 1n],
    [b, -1n],
  ];
  let sum = 0n;
  for (const [term, factor] of pending) {
    if (pending.length > 1000) return undefined;
    const [x, y] = "operands" in term ? term.operands : [];
    if (isConstant(term)) sum += factor * term.min;
    else if (term.op === "within") pending.push([x, factor]);
    else if (term.op === "add") pending.push([x, factor], [y, factor]);
    else if (term.op === "sub") pending.push([x, factor], [y, -factor]);
    else if (term.op === "mul" && isConstant(x)) pending.push([y, factor * x.min]);
    else if (term.op === "mul" && isConstant(y)) pending.push([x, factor * y.min]);
    else {
      const twin = [...factors.keys()].find((other) => areAlike(term, other)) ?? term;
      factors.set(twin, (factors.get(twin) ?? 0n) + factor);
    }
  }
  return [...factors.values()].every((factor) => factor === 0n) ? sum : undefined;
}
