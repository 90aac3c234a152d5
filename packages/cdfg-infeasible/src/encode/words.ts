// Integers as gates. A word is in two's complement, lowest bit first, and its last bit repeats for ever.
import { FALSE, not, TRUE } from "@atspeed/sat";
import type { Interval } from "@atspeed/vhdl";
import type { Gates } from "./gates.js";

export type Word = readonly number[];

export const bitOf = (word: Word, index: number): number => word[Math.min(index, word.length - 1)];
const signOf = (word: Word): number => word[word.length - 1];
const make = (width: number, bit: (index: number) => number): number[] =>
  Array.from({ length: width }, (_, index) => bit(index));

/** With the sign. */
export function widthOf({ min, max }: Interval): number {
  const digits = (value: bigint): number => (value > 0n ? value.toString(2).length : 0);
  return 1 + Math.max(digits(max), digits(-min - 1n));
}

export function constantWord(value: bigint): Word {
  return make(widthOf({ min: value, max: value }), (index) => ((value >> BigInt(index)) & 1n ? TRUE : FALSE));
}

/** The same number, if it lies in the interval. Bits that all of the interval shares become constants. */
export function narrow(word: Word, interval: Interval): Word {
  const { min, max } = interval;
  return make(widthOf(interval), (index) => {
    const shift = BigInt(index);
    if (min >> shift !== max >> shift) return bitOf(word, index);
    return (min >> shift) & 1n ? TRUE : FALSE;
  });
}

export function choose(gates: Gates, condition: number, then: Word, otherwise: Word): Word {
  if (then === otherwise) return then;
  return make(Math.max(then.length, otherwise.length), (index) =>
    gates.ite(condition, bitOf(then, index), bitOf(otherwise, index)),
  );
}

export function add(
  gates: Gates,
  a: Word,
  b: Word,
  width = Math.max(a.length, b.length) + 1,
  carryIn = FALSE,
): Word {
  let carry = carryIn;
  return make(width, (index) => {
    const [x, y] = [bitOf(a, index), bitOf(b, index)];
    const differ = gates.xor(x, y);
    const sum = gates.xor(differ, carry);
    carry = gates.or([gates.and([x, y]), gates.and([differ, carry])]);
    return sum;
  });
}

export function subtract(gates: Gates, a: Word, b: Word, width?: number): Word {
  return add(gates, a, b.map(not), width, TRUE);
}

export function equal(gates: Gates, a: Word, b: Word): number {
  return gates.and(
    make(Math.max(a.length, b.length), (index) => not(gates.xor(bitOf(a, index), bitOf(b, index)))),
  );
}

export function less(gates: Gates, a: Word, b: Word): number {
  const width = Math.max(a.length, b.length);
  let result = FALSE;
  for (let index = 0; index < width; index++) {
    const [x, y] = index === width - 1 ? [signOf(b), signOf(a)] : [bitOf(a, index), bitOf(b, index)];
    result = gates.or([gates.and([not(x), y]), gates.and([gates.or([not(x), y]), result])]);
  }
  return result;
}

export function multiply(gates: Gates, first: Word, second: Word): Word {
  const rows = (word: Word): number => word.filter((bit) => bit !== FALSE).length;
  const [a, b] = rows(first) < rows(second) ? [second, first] : [first, second];
  return b.reduce<Word>(
    (sum, bit, shift) => {
      if (bit === FALSE) return sum;
      const row = [...make(shift, () => FALSE), ...a.map((other) => gates.and([bit, other]))];
      return (shift === b.length - 1 ? subtract : add)(gates, sum, row, row.length + 1);
    },
    [FALSE],
  );
}

function negateIf(gates: Gates, condition: number, word: Word): Word {
  return add(
    gates,
    word.map((bit) => gates.xor(bit, condition)),
    [FALSE],
    word.length + 1,
    condition,
  );
}

/** The exponent, if the word is a constant power of two. */
function exponentOf(word: Word): number | undefined {
  const exponent = word.indexOf(TRUE);
  const isPower =
    exponent >= 0 &&
    signOf(word) === FALSE &&
    word.every((bit, index) => index === exponent || bit === FALSE);
  return isPower ? exponent : undefined;
}

/** Rounds towards zero. */
export function divide(gates: Gates, a: Word, b: Word): { quotient: Word; remainder: Word } {
  const dividend = negateIf(gates, signOf(a), a);
  const exponent = exponentOf(b);
  let quotient: number[] = [];
  let remainder: Word = [FALSE];
  if (exponent === undefined) {
    const divisor = negateIf(gates, signOf(b), b);
    for (let index = a.length - 1; index >= 0; index--) {
      const shifted = [dividend[index], ...remainder];
      const reduced = subtract(gates, shifted, divisor);
      quotient[index] = not(signOf(reduced));
      remainder = [...choose(gates, quotient[index], reduced, shifted).slice(0, b.length), FALSE];
    }
  } else [quotient, remainder] = [dividend.slice(exponent), [...dividend.slice(0, exponent), FALSE]];
  return {
    quotient: negateIf(gates, gates.xor(signOf(a), signOf(b)), [...quotient, FALSE]),
    remainder: negateIf(gates, signOf(a), remainder),
  };
}

/** Has the sign of the divisor. */
export function modulo(gates: Gates, a: Word, b: Word): Word {
  const exponent = exponentOf(b);
  if (exponent !== undefined) return [...make(exponent, (index) => bitOf(a, index)), FALSE];
  const { remainder } = divide(gates, a, b);
  const wraps = gates.and([gates.or(remainder), gates.xor(signOf(a), signOf(b))]);
  return choose(gates, wraps, add(gates, remainder, b), remainder);
}
