// Vectors as numbers, and back.
import { type ArrayType, sized } from "../elaborate/types.js";
import { constantOf, type Value } from "../elaborate/values.js";
import { beyond, LIMITS } from "../limits.js";
import type { At } from "../syntax/ast.js";
import * as term from "../terms.js";
import type { Expression, Interval } from "../tree.js";
import { level, X } from "./logic.js";

/** The number that bits stand for, the highest first. */
export function numberOfBits(bits: readonly Expression[], signed: boolean, at: At): Expression {
  if (bits.length > LIMITS.bits) throw beyond("the bits of a number", LIMITS.bits, at);
  const rising = bits.toReversed();
  if (!signed || bits.length === 0) return term.pack(rising);
  const sign = rising.pop()!;
  return term.sub(term.pack(rising), term.pack([...rising.map(() => term.FALSE), sign]));
}

/** An integer itself, one element as 0 or 1, or a vector. A metavalue counts as some bit. */
export function numberOf({ type, cells }: Value, signed: boolean, at: At): Expression {
  if (type.base.number) return cells[0];
  return numberOfBits(
    cells.map((cell) => term.bit(cell, 0)),
    signed && type.kind === "array",
    at,
  );
}

/** The low bits of a number, the highest first. */
export function bitsOf(number: Expression, length: number): Expression[] {
  return Array.from({ length }, (_, index) => term.bit(number, length - 1 - index));
}

/** The low bits of the number, or all X where `isUnknown` holds. */
export function vectorOf(type: ArrayType, length: number, number: Expression, isUnknown = term.FALSE): Value {
  return {
    type: sized(type, length),
    cells: bitsOf(number, length).map((bit) => term.ite(isUnknown, X, level(type, bit))),
  };
}

export function capacity(length: number, signed: boolean): Interval {
  const size = 2n ** BigInt(length);
  return signed ? { min: -size / 2n, max: size / 2n - 1n } : { min: 0n, max: size - 1n };
}

/** The number that is left when it is cut to so many bits. */
export function wrapped(number: Expression, length: number, signed: boolean, at: At): Expression {
  return term.isTrue(term.inside(number, capacity(length, signed)))
    ? number
    : numberOfBits(bitsOf(number, length), signed, at);
}

/** An argument that gives the length of a result. */
export function lengthFrom({ cells }: Value, at: At): number {
  const length = Math.max(0, Number(constantOf(cells[0], at)));
  if (length > LIMITS.elements) throw beyond("the length of this result", LIMITS.elements, at);
  return length;
}
