// A polynomial over GF(2) is a bigint whose bit i is the coefficient of x^i.
import { InputError } from "@atspeed/circuit";
import { exponentsIn } from "./notations.js";

/** A multiplier of this degree has two million gates. */
const MOST_DEGREE = 1024;
const HOW_TO_WRITE = "Write terms x^n, x or 1 with + between them, such as x^4+x+1; or 0x13, 4,1,0 or a name such as B-163";

/** The highest exponent, or -1 for the zero polynomial. */
export function degreeOf(polynomial: bigint): number {
  if (polynomial < 0n) throw new RangeError("a polynomial cannot be negative");
  const digits = polynomial.toString(16);
  return 4 * (digits.length - 1) + 31 - Math.clz32(parseInt(digits[0], 16));
}

export function power(exponent: number): bigint {
  return 1n << BigInt(exponent);
}

export function coefficient(polynomial: bigint, exponent: number): number {
  return Number((polynomial >> BigInt(exponent)) & 1n);
}

/** The exponents of the terms, ascending. */
function exponentsOf(polynomial: bigint): number[] {
  return [...polynomial.toString(2)]
    .reverse()
    .flatMap((digit, exponent) => (digit === "1" ? [exponent] : []));
}

export function formatPolynomial(polynomial: bigint): string {
  const term = (exponent: number): string => ["1", "x"][exponent] ?? `x^${exponent}`;
  return exponentsOf(polynomial).reverse().map(term).join("+") || "0";
}

/** Reads `x^4+x+1`, `0x13`, `4,1,0`, or a name: `B-163`, `sect163k1`, `AES`, `GCM`. */
export function parsePolynomial(text: string): bigint {
  const exponents = exponentsIn(text);
  if (!exponents) return parseTerms(text);

  const tooLarge = exponents.findLast((exponent) => exponent > MOST_DEGREE);
  if (tooLarge !== undefined) checkDegree(tooLarge);
  if (new Set(exponents).size < exponents.length)
    throw new InputError(`an exponent is repeated in ${JSON.stringify(text)}`, "Write each once");
  return exponents.reduce((sum, exponent) => sum | power(exponent), 0n);
}

/** The terms may be in any order. An error gives the position of the mistake, from 1. */
function parseTerms(text: string): bigint {
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    const token = pattern.exec(text.slice(at))?.[0];
    at += token?.length ?? 0;
    return token;
  };
  const next = (pattern: RegExp): string | undefined => {
    take(/^\s*/);
    return take(pattern);
  };
  const mistake = (problem: string, position: number, remedy = HOW_TO_WRITE): InputError =>
    new InputError(
      `${problem} at position ${position + 1} of the polynomial ${JSON.stringify(text)}`,
      remedy,
    );
  const expect = (pattern: RegExp, what: string): string => {
    const token = next(pattern);
    if (token === undefined) throw mistake(`expected ${what}`, at);
    return token;
  };

  let polynomial = 0n;
  do {
    const base = expect(/^(x|1(?!\d))/i, "x or 1");
    const start = at - 1;
    let exponent = base === "1" ? 0 : 1;
    if (exponent === 1 && next(/^(\^|\*\*)/)) exponent = Number(expect(/^\d+/, "an exponent"));
    if (exponent > MOST_DEGREE) throw mistake("the exponent is too large", start, `Keep to ${MOST_DEGREE}`);
    if (coefficient(polynomial, exponent)) throw mistake("a term is repeated", start, "Write each term once");
    polynomial |= power(exponent);
  } while (next(/^\+/));
  if (at < text.length) throw mistake("expected +", at);
  return polynomial;
}

export function checkDegree(degree: number): void {
  if (Number.isInteger(degree) && degree >= 2 && degree <= MOST_DEGREE) return;
  throw new InputError(`the degree is ${degree}`, `Choose a field of degree 2 to ${MOST_DEGREE}`);
}

export function remainder(dividend: bigint, divisor: bigint): bigint {
  const degree = degreeOf(divisor);
  let rest = dividend;
  for (let top = degreeOf(rest); top >= degree; top = degreeOf(rest)) rest ^= divisor << BigInt(top - degree);
  return rest;
}

export function product(a: bigint, b: bigint): bigint {
  return exponentsOf(b).reduce((sum, exponent) => sum ^ (a << BigInt(exponent)), 0n);
}

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, remainder(a, b)];
  return a;
}
