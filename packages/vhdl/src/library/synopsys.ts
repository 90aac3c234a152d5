// std_logic_arith, std_logic_unsigned and std_logic_signed. These bring both operands to one length before anything
// else, which cuts an integer that does not fit, and makes a vector with any metavalue all 'X'.
import type { Native } from "../elaborate/scope.js";
import {
  type ArrayType,
  BOOLEAN,
  INTEGER,
  STD_LOGIC_VECTOR,
  STD_ULOGIC,
  type Type,
  vectorType,
} from "../elaborate/types.js";
import type { Value } from "../elaborate/values.js";
import { unsupported } from "../limits.js";
import type { At } from "../syntax/ast.js";
import * as term from "../terms.js";
import type { Expression } from "../tree.js";
import type { PackageBuilder } from "./builder.js";
import { hasMetavalue, isHigh, isLow, level, truth, X } from "./logic.js";
import { bitsOf, lengthFrom, numberOf, numberOfBits, vectorOf } from "./numbers.js";
import { ARITHMETIC } from "./predefined.js";
import { RELATIONS } from "./profiles.js";
import { shifted } from "./shifts.js";
import { downToZero } from "./std-logic.js";

const UNSIGNED = vectorType("unsigned", STD_ULOGIC);
const SIGNED = vectorType("signed", STD_ULOGIC);

interface Operand {
  readonly number: Expression;
  readonly isUnknown: Expression;
  /** Absent for an integer or one element. */
  readonly length?: number;
  readonly signed: boolean;
}

/** Where the only vector among the operands is a std_logic_vector, the result has its bounds. */
function withOwnBounds(result: Value, operands: readonly Value[]): Value {
  const [{ type }, other] = operands.filter((operand) => operand.type.kind === "array");
  return !other && type.base === STD_LOGIC_VECTOR.base ? { type, cells: result.cells } : result;
}

/** The operators and functions, given how a std_logic_vector reads as a number. */
class Arithmetic {
  constructor(private readonly vectorsAreSigned = false) {}

  private isSigned({ base }: Type): boolean {
    return base === SIGNED.base || (base === STD_LOGIC_VECTOR.base && this.vectorsAreSigned);
  }

  private operandOf(value: Value, at: At): Operand {
    const { type, cells } = value;
    if (cells.length === 0) throw unsupported("Synopsys arithmetic on a null array", at);
    const signed = this.isSigned(type);
    return {
      number: numberOf(value, signed, at),
      isUnknown: hasMetavalue(value),
      length: type.kind === "array" ? cells.length : undefined,
      signed,
    };
  }

  /** The lengths of the vectors, where an unsigned one gains a bit to meet a signed one. */
  private lengthsOf(operands: readonly Operand[]): number[] {
    const isMixed = operands.some(({ signed }) => signed);
    return operands.flatMap(({ length, signed }) =>
      length === undefined ? [] : [length + Number(isMixed && !signed)],
    );
  }

  binary(result: ArrayType): Native {
    return (values, { name, at }) => {
      const [a, b] = values.map((value) => this.operandOf(value, at));
      const lengths = this.lengthsOf([a, b]);
      const length = name === "*" ? lengths[0] + lengths[1] : Math.max(...lengths);
      const number = ARITHMETIC.get(name)!(a.number, b.number);
      return withOwnBounds(vectorOf(result, length, number, term.or([a.isUnknown, b.isUnknown])), values);
    };
  }

  unary(result: ArrayType): Native {
    return ([value], { name, at }) => {
      const { number, isUnknown } = this.operandOf(value, at);
      const negated = vectorOf(result, value.cells.length, term.sub(term.FALSE, number), isUnknown);
      if (name === "-") return withOwnBounds(negated, [value]);
      // These give the operand itself, with its own bounds.
      if (name === "+") return { type: { ...value.type, ...result }, cells: value.cells };
      const cells = value.cells.map((cell, index) =>
        term.ite(isLow(value.cells[0]), cell, negated.cells[index]),
      );
      if (value.type.base === STD_LOGIC_VECTOR.base) return { type: value.type, cells };
      const { range } = value.type as ArrayType;
      return {
        type: {
          ...(negated.type as ArrayType),
          moving: range?.descending && range.min === 0n ? undefined : {},
        },
        cells,
      };
    };
  }

  readonly relation: Native = (values, { name, at }) => {
    const operands = values.map((value) => this.operandOf(value, at));
    const hasInteger = operands.some(({ length }) => length === undefined);
    const hasSigned = operands.some(({ signed }) => signed);
    const length = Math.max(...this.lengthsOf(operands)) + Number(hasInteger && !hasSigned);
    const [a, b] = operands.map(({ number, isUnknown }) => ({ bits: bitsOf(number, length), isUnknown }));

    if (name === "=" || name === "/=") {
      const same = term.and(a.bits.map((bit, index) => term.not(term.xor(bit, b.bits[index]))));
      const equal = term.ite(term.or([a.isUnknown, b.isUnknown]), term.and([a.isUnknown, b.isUnknown]), same);
      return truth(name === "=" ? equal : term.not(equal));
    }
    const [low, high] = name.startsWith("<") ? [a, b] : [b, a];
    return truth(isBelow(low, high, hasSigned || hasInteger, name.endsWith("=")));
  };

  shift(result: ArrayType): Native {
    return ([value, count], use) => {
      const zero = level(STD_ULOGIC, term.FALSE);
      const fill = { movingLeft: zero, movingRight: this.isSigned(value.type) ? value.cells[0] : zero };
      const cells = shifted(value.cells, numberOf(count, false, use.at), fill, {
        ...use,
        name: use.name === "shl" ? "sll" : "srl",
      });
      const isUnknown = hasMetavalue(count);
      return downToZero(result)(cells.map((cell) => term.ite(isUnknown, X, cell)));
    };
  }

  /** Each metavalue counts as 0. */
  readonly toInteger: Native = ([value], { context, at }) => {
    if (value.type.base.number) return value;
    const number = numberOfBits(value.cells.map(isHigh), this.isSigned(value.type), at);
    return context.fit({ type: INTEGER, cells: [number] }, INTEGER, at);
  };

  toVector(result: ArrayType): Native {
    return ([value, size], { at }) => {
      const { number, isUnknown } = this.operandOf(value, at);
      return vectorOf(result, lengthFrom(size, at), number, isUnknown);
    };
  }
}

/** The packages' comparison, from the lowest bit up. An 'X' is neither 0 nor 1 in it. */
function isBelow(a: Compared, b: Compared, signed: boolean, orEqual: boolean): Expression {
  let below = term.constant(orEqual);
  for (let index = a.bits.length - 1; index >= Number(signed); index--) {
    const isZero = term.and([term.not(a.isUnknown), term.not(a.bits[index])]);
    const isOne = term.and([term.not(b.isUnknown), b.bits[index]]);
    below = term.or([term.and([isZero, isOne]), term.and([term.or([isZero, isOne]), below])]);
  }
  if (!signed) return below;
  const signsDiffer = term.ite(
    term.or([a.isUnknown, b.isUnknown]),
    term.xor(a.isUnknown, b.isUnknown),
    term.xor(a.bits[0], b.bits[0]),
  );
  return term.ite(signsDiffer, term.and([term.not(a.isUnknown), a.bits[0]]), below);
}

interface Compared {
  readonly bits: readonly Expression[];
  readonly isUnknown: Expression;
}

/** The operators on two vectors, and on the first with an integer or a carry if both are of one type. */
function defineOperators(
  builder: PackageBuilder,
  arithmetic: Arithmetic,
  [l, r]: ArrayType[],
  results: ArrayType[],
): void {
  const withIntegers =
    l === r
      ? [
          [l, INTEGER],
          [INTEGER, l],
        ]
      : [];
  const withCarries =
    l === r
      ? [
          [l, STD_ULOGIC],
          [STD_ULOGIC, l],
        ]
      : [];
  for (const operands of [[l, r], ...withIntegers])
    builder.operator(RELATIONS, operands, BOOLEAN, arithmetic.relation);
  for (const result of results) {
    builder.operator("+ - *", [l, r], result, arithmetic.binary(result));
    for (const operands of [...withIntegers, ...withCarries])
      builder.operator("+ -", operands, result, arithmetic.binary(result));
  }
}

export function stdLogicArith(builder: PackageBuilder): void {
  const arithmetic = new Arithmetic();
  builder.subtype("small_int", { ...INTEGER, min: 0n, max: 1n });
  for (const l of [UNSIGNED, SIGNED]) {
    builder.type(l);
    for (const r of [UNSIGNED, SIGNED])
      defineOperators(builder, arithmetic, [l, r], [l === r ? l : SIGNED, STD_LOGIC_VECTOR]);
    for (const result of [l, STD_LOGIC_VECTOR])
      builder.operator(l === SIGNED ? "+ - abs" : "+", [l], result, arithmetic.unary(result));
    builder.function("shl shr", { arg: l, count: UNSIGNED }, l, arithmetic.shift(l));
  }
  for (const arg of [INTEGER, UNSIGNED, SIGNED, STD_ULOGIC]) {
    builder.function("conv_integer", { arg }, INTEGER, arithmetic.toInteger);
    for (const [name, result] of Object.entries({
      unsigned: UNSIGNED,
      signed: SIGNED,
      std_logic_vector: STD_LOGIC_VECTOR,
    }))
      builder.function(`conv_${name}`, { arg, size: INTEGER }, result, arithmetic.toVector(result));
  }
  for (const name of ["ext", "sxt"])
    builder.function(
      name,
      { arg: STD_LOGIC_VECTOR, size: INTEGER },
      STD_LOGIC_VECTOR,
      new Arithmetic(name === "sxt").toVector(STD_LOGIC_VECTOR),
    );
}

/** std_logic_unsigned or std_logic_signed. */
export function vectorArithmetic(builder: PackageBuilder, signed: boolean): void {
  const [arithmetic, type] = [new Arithmetic(signed), STD_LOGIC_VECTOR];
  defineOperators(builder, arithmetic, [type, type], [type]);
  builder.operator(signed ? "+ - abs" : "+", [type], type, arithmetic.unary(type));
  builder.function("shl shr", { arg: type, count: type }, type, arithmetic.shift(type));
  builder.function("conv_integer", { arg: type }, INTEGER, arithmetic.toInteger);
}
