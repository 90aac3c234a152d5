// Real numbers, in constants only. A cell holds the bits of the double, negated for a negative one: that keeps the
// order, so relations and range checks need no case of their own.
import { isReal, type Type } from "../elaborate/types.js";
import { constantOf, type Value } from "../elaborate/values.js";
import { Unmodelled } from "../limits.js";
import type { At } from "../syntax/ast.js";
import { constant } from "../terms.js";

const double = new Float64Array(1);
const bits = new BigInt64Array(double.buffer);

function requireFinite(number: number, at?: At): void {
  if (!Number.isFinite(number)) throw new Unmodelled("a real result is not a finite number", at);
}

export function realValue(type: Type, number: number, at?: At): Value {
  requireFinite(number, at);
  double[0] = Math.abs(number);
  return { type, cells: [constant(number < 0 ? -bits[0] : bits[0])] };
}

/** A constant number of any type. */
export function realOf({ type, cells }: Value, at: At): number {
  const held = constantOf(cells[0], at);
  if (!isReal(type)) return Number(held);
  bits[0] = held < 0n ? -held : held;
  const magnitude = Number.isNaN(double[0]) ? Number.MAX_VALUE : double[0];
  return held < 0n ? -magnitude : magnitude;
}

/** Halves go away from zero. */
export const round = (number: number): number => Math.sign(number) * Math.round(Math.abs(number));

export function roundedOf(type: Type, number: number, at: At): Value {
  requireFinite(number, at);
  return { type, cells: [constant(round(number))] };
}

export function physicalOf(amount: Value, unit: Value, at: At): Value {
  if (unit.type.base.number !== "physical") throw new Unmodelled("expected the unit of a physical type", at);
  if (isReal(amount.type)) return roundedOf(unit.type, realOf(amount, at) * realOf(unit, at), at);
  return { type: unit.type, cells: [constant(amount.cells[0].min * constantOf(unit.cells[0], at))] };
}
