// What the operators mean. Those that are plain gates take wires. Arithmetic takes only constants, as in `[WIDTH-1:0]`:
// the gates of an adder are a choice of synthesis, and tests for a guess at them would be worthless.
import { UNKNOWN_BIT } from "@atspeed/design";
import {
  combine,
  constant,
  type Formula,
  formulaOfTable,
  inputsOf,
  mux,
  not,
  notIf,
  type Operator,
  substitute,
} from "@atspeed/design/logic";
import { LIMITS } from "@atspeed/text";
import {
  Bits,
  bitsOfNumber,
  commonType,
  drivesOf,
  type Expression,
  formulaOfBit,
  formulasOf,
  isConstant,
  numberOf,
  type Type,
  UNKNOWN,
  ZERO,
} from "./value.js";

/** Makes the error for an operator that cannot be worked out. */
export type Refusal = (problem: string) => Error;

function operatorOf(symbol: string): Operator {
  return symbol.includes("&") ? "and" : symbol.includes("^") ? "xor" : "or";
}

export function reduce(operator: Operator, operand: Expression): Formula {
  return combine(operator, formulasOf(operand));
}

function oneBit(formula: Formula): Expression {
  return { width: 1, isSigned: false, as: () => (bit) => (bit === 0 ? formula : ZERO) };
}

function bitwise(operands: readonly Expression[], operate: (bits: Formula[]) => Formula): Expression {
  const { width, isSigned, operands: count } = commonType(operands);
  return {
    width,
    isSigned,
    operands: count,
    as(type) {
      const columns = operands.map((operand) => operand.as(type));
      return (bit) => operate(columns.map((column) => column(bit)));
    },
  };
}

/** `select ? ifOne : ifZero` */
export function choice(select: Formula, ifZero: Expression, ifOne: Expression): Expression {
  const pick = (zero: Formula, one: Formula): Formula => (zero === one ? one : mux(select, zero, one));
  return {
    ...bitwise([ifZero, ifOne], (bits) => mux(select, bits[0], bits[1])),
    drivesAs(type) {
      const sides = [ifZero, ifOne].map((side) => drivesOf(side, type));
      return (bit) => {
        const [zero, one] = sides.map((side) => side(bit));
        const floats = pick(zero.floats, one.floats);
        if (isConstant(zero.floats, 1)) return { value: one.value, floats };
        return { value: isConstant(one.floats, 1) ? zero.value : mux(select, zero.value, one.value), floats };
      };
    },
  };
}

/** A chain of `&&`, `||`, `&`, `|`, or of `^` and `~^`. */
export function logic(symbols: readonly string[], operands: readonly Expression[]): Expression {
  const operator = operatorOf(symbols[0]);
  if (symbols[0] === "&&" || symbols[0] === "||") {
    const truths = operands.map((operand) => reduce("or", operand));
    return oneBit(combine(operator, truths));
  }

  const inverted = symbols.filter((symbol) => symbol.includes("~")).length % 2;
  return bitwise(operands, (bits) => notIf(inverted, combine(operator, bits)));
}

export function unary(symbol: string, operand: Expression, refuse: Refusal): Expression {
  if (symbol === "+") return operand;
  if (symbol === "-") return binary("-", new Bits([0], true), operand, refuse);
  if (symbol === "~") return bitwise([operand], (bits) => not(bits[0]));
  return oneBit(notIf(/[~!]/.test(symbol), reduce(operatorOf(symbol), operand)));
}

const ARITHMETIC: Readonly<
  Record<string, (left: bigint, right: bigint, width: number) => bigint | undefined>
> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => (right === 0n ? undefined : left / right),
  "%": (left, right) => (right === 0n ? undefined : left % right),
  "**": power,
};

const COMPARISONS: Readonly<Record<string, (left: bigint, right: bigint) => boolean>> = {
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

/** Any binary operator but those of `logic`. `===` is `==`, as no wire of a chip is x. */
export function binary(symbol: string, left: Expression, right: Expression, refuse: Refusal): Expression {
  if (/^[=!]=/.test(symbol)) {
    const differences = bitwise([left, right], (bits) => combine("xor", bits));
    return oneBit(notIf(symbol.startsWith("="), reduce("or", differences)));
  }
  if (/^(<<|>>)/.test(symbol)) return shift(symbol, left, right, refuse);

  if (symbol in COMPARISONS) {
    const type = commonType([left, right]);
    const [one, other] = [left, right].map((operand) => constantOf(symbol, operand, type, refuse));
    return oneBit(
      one === undefined || other === undefined ? UNKNOWN : constant(COMPARISONS[symbol](one, other)),
    );
  }

  // An exponent keeps its own type.
  return {
    ...commonType(symbol === "**" ? [left] : [left, right]),
    as(type) {
      const one = constantOf(symbol, left, type, refuse);
      const other = constantOf(symbol, right, symbol === "**" ? right : type, refuse);
      const result =
        one === undefined || other === undefined ? undefined : ARITHMETIC[symbol](one, other, type.width);
      if (result === undefined) return () => UNKNOWN;

      const bits = bitsOfNumber(result, type.width);
      return (bit) => formulaOfBit(bits[bit]);
    },
  };
}

/** Undefined if it has an x. */
function constantOf(symbol: string, operand: Expression, type: Type, refuse: Refusal): bigint | undefined {
  const formulas = formulasOf(operand, type);
  if (formulas.some(readsWire)) throw refuse(`"${symbol}" on wires is arithmetic, not gates`);
  if (type.width > LIMITS.arithmeticWidth)
    throw refuse(`"${symbol}" acts on more than ${LIMITS.arithmeticWidth} bits, which is the limit`);
  return numberOf(formulas, type.isSigned);
}

export function readsWire(formula: Formula): boolean {
  return inputsOf(formula).some((bit) => bit !== UNKNOWN_BIT);
}

function power(base: bigint, exponent: bigint, width: number): bigint | undefined {
  if (exponent < 0n) return base === 0n ? undefined : base * base === 1n ? base ** (exponent & 1n) : 0n;

  let result = 1n;
  for (const digit of exponent.toString(2))
    result = BigInt.asUintN(width, result * result * (digit === "1" ? base : 1n));
  return result;
}

function shift(symbol: string, left: Expression, right: Expression, refuse: Refusal): Expression {
  const amount = formulasOf(right);
  const step = symbol.startsWith("<") ? -1 : 1;
  return {
    ...commonType([left]),
    as(type) {
      const valueOf = left.as(type);
      const shifted = (bit: number, by: number): Formula => {
        const from = bit + step * by;
        if (from >= 0 && from < type.width) return valueOf(from);
        return symbol === ">>>" && type.isSigned ? valueOf(type.width - 1) : ZERO;
      };

      if (amount.some(readsWire)) return (bit) => lookUp(amount, (by) => shifted(bit, by), symbol, refuse);
      const by = numberOf(amount, false);
      return (bit) => (by === undefined ? UNKNOWN : shifted(bit, Number(by)));
    },
  };
}

/** Yosys writes a look-up table as a constant that is shifted by its inputs. */
function lookUp(
  inputs: readonly Formula[],
  entry: (row: number) => Formula,
  symbol: string,
  refuse: Refusal,
): Formula {
  const isSmall =
    inputs.length <= LIMITS.shiftInputs && inputs.every(({ op }) => op === "input" || op === "constant");
  const entries = isSmall ? Array.from({ length: 2 ** inputs.length }, (_, row) => entry(row)) : [UNKNOWN];
  const table = numberOf(entries, false);
  if (table === undefined) throw refuse(`"${symbol}" by a wire is a shifter, not gates`);

  return substitute(formulaOfTable(table, inputs.length), (index) => inputs[index]);
}
