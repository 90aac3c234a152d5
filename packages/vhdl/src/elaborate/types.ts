import { Unmodelled, unsupported, Varies } from "../limits.js";
import type { At } from "../syntax/ast.js";
import type { Expression, Interval, Variable } from "../tree.js";

/** Shared by a type and its subtypes, and compared by identity. */
export interface Base {
  readonly name: string;
  /** For a scalar type that is no enumeration. */
  readonly number?: "integer" | "real" | "physical";
  /** The type of literals, which converts to any other of its kind. */
  readonly isUniversal?: boolean;
  /** The subtype without constraints, which the predefined operators take and give. */
  whole?: Type;
}

export interface Range extends Interval {
  readonly descending: boolean;
}

export interface ScalarType extends Range {
  readonly kind: "scalar";
  readonly base: Base;
  /** Absent for numbers. */
  readonly literals?: readonly string[];
}

/** An array of several dimensions is an array of arrays. */
export interface ArrayType {
  readonly kind: "array";
  readonly base: Base;
  readonly index: ScalarType;
  readonly element: Type;
  /** Absent while unconstrained. */
  readonly range?: Range;
  /** Whether `element` is the next dimension. */
  readonly hasRows?: boolean;
  /** Present if only the length of `range` is true, as for a slice at a computed place: what the bounds depend on. */
  readonly moving?: { readonly term?: Expression };
  /** std_logic_vector and std_ulogic_vector are one type since VHDL-2008, and two before. */
  readonly flavour?: "resolved" | "unresolved";
}

export interface RecordType {
  readonly kind: "record";
  readonly base: Base;
  readonly fields: readonly { readonly name: string; readonly type: Type }[];
  /** How many composite types lie inside one another here. */
  readonly depth: number;
  /** How many fields it has at all depths together, which a walk over the type visits. */
  readonly breadth: number;
}

export type Type = ScalarType | ArrayType | RecordType;

/** Makes the type the unconstrained form of its base. */
export function founding<T extends Type>(type: T): T {
  type.base.whole = type;
  return type;
}

export function enumeration(name: string, literals: readonly string[]): ScalarType {
  const max = BigInt(literals.length - 1);
  return founding({ kind: "scalar", base: { name }, literals, min: 0n, max, descending: false });
}

export function numberType(base: Base, bits: number): ScalarType {
  const half = 2n ** BigInt(bits - 1);
  return founding({ kind: "scalar", base, min: -half, max: half - 1n, descending: false });
}

export const BOOLEAN = enumeration("boolean", ["false", "true"]);
export const BIT = enumeration("bit", ["'0'", "'1'"]);
export const STD_ULOGIC = enumeration(
  "std_ulogic",
  [..."UX01ZWLH-"].map((value) => `'${value}'`),
);
export const INTEGER = numberType({ name: "integer", number: "integer" }, 32);
export const NATURAL: ScalarType = { ...INTEGER, min: 0n };
export const REAL = numberType({ name: "real", number: "real" }, 64);
export const UNIVERSAL_INTEGER = numberType({ name: "integer", number: "integer", isUniversal: true }, 64);
export const UNIVERSAL_REAL = numberType({ name: "real", number: "real", isUniversal: true }, 64);

export function vectorType(name: string, element: Type, index = NATURAL): ArrayType {
  return founding({ kind: "array", base: { name }, index, element });
}

export const BIT_VECTOR = vectorType("bit_vector", BIT);
export const LOGIC_VECTOR = vectorType("std_ulogic_vector", STD_ULOGIC);
export const STD_LOGIC_VECTOR: ArrayType = { ...LOGIC_VECTOR, flavour: "resolved" };

export const wholeType = <T extends Type>(type: T): T => (type.base.whole ?? type) as T;
export const isInteger = (type: Type): boolean => type.base.number === "integer";
export const isReal = (type: Type): boolean => type.base.number === "real";
export const isVector = (type: Type): type is ArrayType => type.kind === "array" && !type.hasRows;
export const isTwoValued = (type: Type): boolean => type.base === BIT.base || type.base === BOOLEAN.base;
export const nameOf = (type: Type): string => type.base.name;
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
  return { ...type, range: { min, max: min + BigInt(length - 1), descending }, moving: undefined };
}

export function sized(type: ArrayType, length: number): ArrayType {
  return { ...type, range: downto(length), moving: undefined };
}

/** Whether a value of the first type may stand where the second is expected. */
export function compatible({ base: found }: Type, { base: expected }: Type): boolean {
  return found === expected || (found.isUniversal === true && found.number === expected.number);
}

export function holdsReal(type: Type): boolean {
  if (type.kind === "record") return type.fields.some((field) => holdsReal(field.type));
  return type.kind === "array" ? holdsReal(type.element) : isReal(type);
}

export function isConstrained(type: Type): boolean {
  if (type.kind === "record") return type.fields.every((field) => isConstrained(field.type));
  return type.kind === "scalar" || (type.range !== undefined && isConstrained(type.element));
}

/** The subtype, with the bounds that it leaves open taken from a value's type. All other lengths must agree. */
export function constrained(subtype: Type, actual: Type, at: At): Type {
  if (subtype === actual) return subtype;
  if (subtype.kind === "record" && actual.kind === "record") {
    if (subtype.fields === actual.fields) return subtype;
    const fields = subtype.fields.map(({ name, type }, index) => ({
      name,
      type: constrained(type, actual.fields[index].type, at),
    }));
    return { ...subtype, fields };
  }
  if (subtype.kind !== "array" || actual.kind !== "array") return subtype;

  const element = constrained(subtype.element, actual.element, at);
  if (!subtype.range) return { ...subtype, element, range: actual.range, moving: actual.moving };
  const [wanted, found] = [lengthOf(subtype.range), actual.range && lengthOf(actual.range)];
  if (wanted !== found) throw new Unmodelled(`expected ${wanted} elements, but found ${found}`, at);
  return element === subtype.element ? subtype : { ...subtype, element };
}

const sizes = new WeakMap<Type, number>();

/** How many scalars a value of the type has. */
export function sizeOf(type: Type, at: At): number {
  if (type.kind === "scalar") return 1;
  let size = sizes.get(type);
  if (size !== undefined) return size;
  if (type.kind === "record") size = type.fields.reduce((sum, field) => sum + sizeOf(field.type, at), 0);
  else if (type.range) size = lengthOf(type.range) * sizeOf(type.element, at);
  else throw new Unmodelled(`this ${nameOf(type)} has no bounds`, at);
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

/** The index range of an array, where its bounds matter and not only its length. */
export function fixedRange({ range, moving }: ArrayType, at: At): Range {
  if (moving)
    throw moving.term ? new Varies(moving.term, at) : unsupported("the index range of this result", at);
  if (!range) throw new Unmodelled("this array has no bounds", at);
  return range;
}
