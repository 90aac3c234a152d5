// numeric_std, numeric_bit and their counterparts for plain vectors, with their answers for metavalues and null
// arrays. Where an answer is an accident of a package's code, as for a divisor of 0, the result is arbitrary.
import type { Native } from "../elaborate/scope.js";
import {
  type ArrayType,
  BIT_VECTOR,
  BOOLEAN,
  fixedRange,
  indexAt,
  INTEGER,
  LOGIC_VECTOR,
  NATURAL,
  STD_ULOGIC,
  type Type,
  vectorType,
} from "../elaborate/types.js";
import type { Value } from "../elaborate/values.js";
import type { At } from "../syntax/ast.js";
import * as term from "../terms.js";
import type { Expression } from "../tree.js";
import type { PackageBuilder } from "./builder.js";
import {
  hasMetavalue,
  hasNineValues,
  level,
  matchCell,
  matches,
  negate,
  truth,
  U,
  WEAK_ONE,
  X,
} from "./logic.js";
import { capacity, lengthFrom, numberOf, vectorOf, wrapped } from "./numbers.js";
import { ARITHMETIC, DIVISIONS, relate } from "./predefined.js";
import { RELATIONS, SHIFTS } from "./profiles.js";
import { shifted } from "./shifts.js";
import { READS, TO_STRING, WRITES } from "./standard.js";
import { defineGates, defineStrippers, downToZero, fromOne, logic } from "./std-logic.js";

const SHIFT_FUNCTIONS: Record<string, string> = {
  shift_left: "sla",
  shift_right: "sra",
  rotate_left: "rol",
  rotate_right: "ror",
};

const lengthsOf = (values: readonly Value[]): number[] =>
  values.flatMap(({ type, cells }) => (type.kind === "array" ? [cells.length] : []));
const anyMetavalue = (values: readonly Value[]): Expression => term.or(values.map(hasMetavalue));

/** An integer operand counts as a vector as long as the other operand. */
function resultLength(operator: string, [left, right = left]: number[]): number {
  if (left === 0 || right === 0) return 0;
  if (operator === "*") return left + right;
  if (operator === "/") return left;
  return DIVISIONS.includes(operator) ? right : Math.max(left, right);
}

/** The operators and functions of one type of vector. */
class Arithmetic {
  private readonly integer: Type;

  constructor(
    private readonly type: ArrayType,
    private readonly signed: boolean,
  ) {
    this.integer = signed ? INTEGER : NATURAL;
  }

  define(builder: PackageBuilder, conversions: string): void {
    const { type, integer, signed } = this;
    const { element } = type;
    for (const [l, r] of [
      [type, type],
      [type, integer],
      [integer, type],
    ]) {
      builder.operator("+ - * / mod rem", [l, r], type, this.binary);
      builder.operator(RELATIONS, [l, r], BOOLEAN, this.relation);
      builder.operator("?< ?<= ?> ?>=", [l, r], element, this.matchingOrder);
      builder.operator("?= ?/=", [l, r], element, this.matchingEquality);
      builder.function("minimum maximum", { l, r }, type, this.extreme);
    }
    for (const operands of [
      [type, element],
      [element, type],
    ])
      builder.operator("+ -", operands, type, this.binary);
    if (signed) builder.operator("- abs", [type], type, this.unary);

    builder.function(Object.keys(SHIFT_FUNCTIONS).join(" "), { arg: type, count: NATURAL }, type, this.shift);
    // The logical shifts of std_ulogic_vector are those of its own package.
    builder.operator(type === LOGIC_VECTOR ? "sla sra" : SHIFTS, [type, INTEGER], type, this.shift);
    builder.function("to_integer", { arg: type }, integer, ([value], { context, at }) => {
      const number = term.ite(hasMetavalue(value), term.FALSE, numberOf(value, signed, at));
      return context.fit({ type: INTEGER, cells: [number] }, integer, at);
    });
    builder.function("find_leftmost find_rightmost", { arg: type, y: element }, INTEGER, this.find);

    builder.function("resize", { arg: type, new_size: NATURAL }, type, ([value, size], { at }) =>
      this.resized(value, lengthFrom(size, at)),
    );
    builder.function("resize", { arg: type, size_res: type }, type, ([value, { cells }]) =>
      this.resized(value, cells.length),
    );
    builder.function(conversions, { arg: integer, size: NATURAL }, type, ([value, size], { at }) =>
      this.resized(value, lengthFrom(size, at)),
    );
    builder.function(conversions, { arg: integer, size_res: type }, type, ([value, { cells }]) =>
      this.resized(value, cells.length),
    );
  }

  /** A vector or an integer, as a vector of this length. */
  private resized({ type, cells }: Value, length: number): Value {
    if (type.kind === "scalar") return vectorOf(this.type, length, cells[0]);
    const fill = (this.signed && cells[0]) || level(type, term.FALSE);
    const cell = (_: unknown, index: number): Expression =>
      this.signed && index === 0 ? fill : (cells[cells.length - length + index] ?? fill);
    return downToZero(this.type)(Array.from({ length }, cell));
  }

  /** The operands as numbers, with an integer cut to the length of the vector. */
  private cutNumbers(values: readonly Value[], at: At): Expression[] {
    const [length] = lengthsOf(values);
    return values.map((value) =>
      value.type.base.number
        ? wrapped(value.cells[0], length, this.signed, at)
        : numberOf(value, this.signed, at),
    );
  }

  private readonly unary: Native = ([value], { name, at }) => {
    const number = numberOf(value, this.signed, at);
    return vectorOf(
      this.type,
      value.cells.length,
      name === "abs" ? term.abs(number) : term.sub(term.FALSE, number),
      hasMetavalue(value),
    );
  };

  private readonly binary: Native = (values, { context, name, at }) => {
    const { type, signed } = this;
    const lengths = lengthsOf(values);
    const [a, b] =
      name === "*" ? this.cutNumbers(values, at) : values.map((value) => numberOf(value, signed, at));
    const isUnknown = anyMetavalue(values);
    const result = vectorOf(type, resultLength(name, lengths), ARITHMETIC.get(name)!(a, b), isUnknown);
    if (!DIVISIONS.includes(name) || result.cells.length === 0) return result;

    const integer = values.find((value) => value.type.base.number)?.cells[0];
    const misfit = integer ? term.not(term.inside(integer, capacity(lengths[0], signed))) : term.FALSE;
    // The body of "mod" takes a sign of 'H' for negative in one place and for positive in another.
    const hasWeakSign = signed && name === "mod" && hasNineValues(values[0].type);
    const weakSign = hasWeakSign ? term.equal(values[0].cells[0], WEAK_ONE) : term.FALSE;
    const isOdd = term.and([term.not(isUnknown), term.or([misfit, term.equal(b, term.FALSE), weakSign])]);
    return context.approximate(
      result,
      isOdd,
      `"${name}" may meet a divisor of 0, a sign of 'H' or an integer that does not fit the vector`,
      at,
    );
  };

  private readonly relation: Native = (values, { name, at }) => {
    const [a, b] = values.map((value) => numberOf(value, this.signed, at));
    const isUnknown = lengthsOf(values).includes(0) ? term.TRUE : anyMetavalue(values);
    return truth(
      term.ite(isUnknown, term.constant(name === "/="), relate(name, a, b, term.equal, term.less)!),
    );
  };

  private readonly matchingOrder: Native = (values, { name, at }) => {
    const [a, b] = this.cutNumbers(values, at);
    const holds = relate(name.slice(1), a, b, term.equal, term.less)!;
    if (!hasNineValues(this.type)) return { type: this.type.element, cells: [holds] };
    return logic(
      term.ite(lengthsOf(values).includes(0) ? term.TRUE : anyMetavalue(values), X, level(STD_ULOGIC, holds)),
    );
  };

  /** A 'U' wins over an 'X', and both over a difference. */
  private readonly matchingEquality: Native = (values, use) => {
    const lengths = lengthsOf(values);
    if (!hasNineValues(this.type) || lengths.includes(0)) return this.matchingOrder(values, use);
    const [a, b] = values.map((value) => this.resized(value, Math.max(...lengths)));
    const cells = a.cells.map((cell, index) => matchCell(cell, b.cells[index]));
    const has = (value: Expression): Expression => term.or(cells.map((cell) => term.equal(cell, value)));
    const result = term.ite(has(U), U, term.ite(has(X), X, level(STD_ULOGIC, matches(a, b))));
    return logic(use.name === "?=" ? result : negate(STD_ULOGIC, result));
  };

  private readonly extreme: Native = (values, { name, at }) => {
    const [a, b] = this.cutNumbers(values, at);
    const number = name === "minimum" ? term.ite(term.less(a, b), a, b) : term.ite(term.less(a, b), b, a);
    return vectorOf(this.type, resultLength(name, lengthsOf(values)), number, anyMetavalue(values));
  };

  private readonly shift: Native = ([{ cells }, count], use) => {
    const name = SHIFT_FUNCTIONS[use.name] ?? use.name;
    const zero = level(this.type, term.FALSE);
    const fill = { movingLeft: zero, movingRight: this.signed && name.endsWith("a") ? cells[0] : zero };
    return downToZero(this.type)(shifted(cells, count.cells[0], fill, { ...use, name }));
  };

  private readonly find: Native = ([vector, wanted], { name, at }) => {
    const range = fixedRange(vector.type as ArrayType, at);
    const places = vector.cells.map((cell, position) => ({
      cell,
      index: term.constant(indexAt(range, position)),
    }));
    const found = (name === "find_leftmost" ? places.reverse() : places).reduce(
      (rest, { cell, index }) => term.ite(matches({ type: wanted.type, cells: [cell] }, wanted), index, rest),
      term.constant(-1),
    );
    return { type: INTEGER, cells: [found] };
  };
}

/** numeric_std or numeric_bit. */
export function numeric(builder: PackageBuilder, element: Type): void {
  const hasMetavalues = hasNineValues(element);
  const matching = hasMetavalues ? [STD_ULOGIC, LOGIC_VECTOR] : [];

  for (const name of ["unsigned", "signed"]) {
    const type = vectorType(name, element);
    builder.type(type);
    new Arithmetic(type, name === "signed").define(builder, `to_${name}`);
    defineGates(builder, type, downToZero(type));
    if (!hasMetavalues) continue;
    builder.subtype(`unresolved_${name} u_${name}`, type);
    defineStrippers(builder, type, fromOne(type));
    matching.push(type);
  }
  for (const type of matching)
    builder.function("std_match", { l: type, r: type }, BOOLEAN, ([a, b]) =>
      truth(a.cells.length > 0 ? matches(a, b) : term.FALSE),
    );
  builder.opaque(`${TO_STRING} ${READS}`);
  builder.opaque(WRITES, true);
}

export function numericStdUnsigned(builder: PackageBuilder): void {
  new Arithmetic(LOGIC_VECTOR, false).define(
    builder,
    "to_stdlogicvector to_std_logic_vector to_slv to_stdulogicvector to_std_ulogic_vector to_sulv",
  );
}

export function numericBitUnsigned(builder: PackageBuilder): void {
  new Arithmetic(BIT_VECTOR, false).define(builder, "to_bitvector to_bit_vector to_bv");
}
