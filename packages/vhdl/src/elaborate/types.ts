import { invalid, LIMITS, tooLarge } from "../limits.js";
import type { At } from "../syntax/ast.js";
import type { Interval, Variable } from "../tree.js";

/** Shared by a type and its subtypes, and compared by identity. */
interface Base {
  readonly name: string;
  /** For vectors that a standard package reads as numbers. */
  readonly numeric?: Numeric;
}

export interface Numeric {
  readonly signed: boolean;
  readonly synopsys: boolean;
}

export interface Range extends Interval {
  readonly descending: boolean;
}

export interface ScalarType extends Range {
  readonly kind: "scalar";
  readonly base: Base;
  /** Absent for integers. */
  readonly literals?: readonly string[];
}

/** An array of several dimensions is an array of arrays. */
export interface ArrayType {
  readonly kind: "array";
  /** Absent where only the context could tell, as for `a & b` of two bits. */
  readonly base?: Base;
  readonly index: ScalarType;
  readonly element: Type;
  /** Absent while unconstrained. */
  readonly range?: Range;
  /** Whether `element` is the next dimension. */
  readonly hasRows?: boolean;
  /** For a slice at a computed place, of whose range only the length is true. */
  readonly hasMovingBounds?: boolean;
}

export interface RecordType {
  readonly kind: "record";
  readonly base: Base;
  readonly fields: readonly { readonly name: string; readonly type: Type }[];
  /** How many composite types lie inside one another here. */
  readonly depth: number;
}

export type Type = ScalarType | ArrayType | RecordType;

export function enumeration(name: string, literals: readonly string[]): ScalarType {
  return {
    kind: "scalar",
    base: { name },
    literals,
    min: 0n,
    max: BigInt(literals.length - 1),
    descending: false,
  };
}

export const BOOLEAN = enumeration("boolean", ["false", "true"]);
export const BIT = enumeration("bit", ["'0'", "'1'"]);
export const STD_ULOGIC = enumeration(
  "std_ulogic",
  [..."UX01ZWLH-"].map((value) => `'${value}'`),
);
export const INTEGER: ScalarType = {
  kind: "scalar",
  base: { name: "integer" },
  min: -(2n ** 31n),
  max: 2n ** 31n - 1n,
  descending: false,
};
export const NATURAL: ScalarType = { ...INTEGER, min: 0n };

export function vectorType(name: string, element: Type, numeric?: Numeric): ArrayType {
  return { kind: "array", base: { name, numeric }, index: NATURAL, element };
}

export const BIT_VECTOR = vectorType("bit_vector", BIT);
export const STD_LOGIC_VECTOR = vectorType("std_logic_vector", STD_ULOGIC);
export const STD_ULOGIC_VECTOR = vectorType("std_ulogic_vector", STD_ULOGIC);

export const isInteger = (type: Type): boolean => type.kind === "scalar" && !type.literals;
export const isLogic = (type: Type): boolean =>
  [BIT.base, BOOLEAN.base, STD_ULOGIC.base].includes(type.base!);
export const nameOf = (type: Type): string => type.base?.name ?? "array";
export const leftOf = (range: Range): bigint => (range.descending ? range.max : range.min);
export const rightOf = (range: Range): bigint => (range.descending ? range.min : range.max);
export const lengthOf = ({ min, max }: Interval): number => Math.max(0, Number(max - min) + 1);

export function indexAt(range: Range, position: number): bigint {
  return range.descending ? range.max - BigInt(position) : range.min + BigInt(position);
}

export function downto(length: number): Range {
  return { min: 0n, max: BigInt(length - 1), descending: true };
}

/** The array with the bounds that a string, a concatenation or a positional aggregate of this length gets. */
export function withLength(type: ArrayType, length: number): ArrayType {
  const { descending } = type.index;
  const min = descending ? type.index.max - BigInt(length - 1) : type.index.min;
  return { ...type, range: { min, max: min + BigInt(length - 1), descending }, hasMovingBounds: false };
}

/** Integer literals have no type of their own, so all integer types go together. */
export function compatible(a: Type, b: Type): boolean {
  if (a.kind === "array" && b.kind === "array" && !(a.base && b.base))
    return compatible(a.element, b.element);
  return a.base === b.base || (isInteger(a) && isInteger(b));
}

const sizes = new WeakMap<Type, number>();

/** How many scalars a value of the type has. */
export function sizeOf(type: Type, at: At): number {
  if (type.kind === "scalar") return 1;
  let size = sizes.get(type);
  if (size !== undefined) return size;
  if (type.kind === "record") size = type.fields.reduce((sum, field) => sum + sizeOf(field.type, at), 0);
  else if (type.range) size = lengthOf(type.range) * sizeOf(type.element, at);
  else throw invalid(`this ${nameOf(type)} has no bounds`, at, "Give it an index range");
  if (size > LIMITS.elements || (type.kind === "array" && lengthOf(type.range!) > LIMITS.elements)) {
    throw tooLarge(`the size of this ${nameOf(type)}`, LIMITS.elements, at);
  }
  sizes.set(type, size);
  return size;
}

interface Leaf {
  readonly name: string;
  readonly type: ScalarType;
  readonly vector?: Variable["vector"];
}

/** The scalars of an object, from left to right. */
export function leavesOf(type: Type, name: string, at: At): Leaf[] {
  if (type.kind === "scalar") return [{ name, type }];
  if (sizeOf(type, at) === 0) return [];
  if (type.kind === "record")
    return type.fields.flatMap((field) => leavesOf(field.type, `${name}.${field.name}`, at));
  const { element, index } = type;
  const length = lengthOf(type.range!);
  return Array.from({ length }, (_, position): Leaf[] => {
    const value = indexAt(type.range!, position);
    const inner = `${name}(${index.literals?.[Number(value)] ?? value})`;
    if (element.kind !== "scalar" || !element.literals?.[0].startsWith("'"))
      return leavesOf(element, inner, at);
    return [{ name: inner, type: element, vector: { name, length, significance: length - 1 - position } }];
  }).flat();
}
