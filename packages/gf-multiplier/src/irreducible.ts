import { checkDegree, degreeOf, gcd, power, remainder } from "./polynomial.js";
import { type Steps, toTheEnd } from "./steps.js";

const X = 2n;

/** Squaring spreads the coefficients apart: the cross terms cancel. */
function squareModulo(value: bigint, modulus: bigint): bigint {
  return remainder(BigInt(`0b${[...value.toString(2)].join("0")}`), modulus);
}

/**
 * An irreducible factor of the least degree, or `undefined` if the polynomial has no proper factor.
 * Ben-Or's test: x^(2^n) + x is the product of all irreducible polynomials whose degree divides n.
 */
export function findFactor(polynomial: bigint): bigint | undefined {
  const degree = degreeOf(polynomial);
  let frobenius = X;
  for (let n = 1; 2 * n <= degree; n++) {
    frobenius = squareModulo(frobenius, polynomial);
    const factors = gcd(polynomial, frobenius ^ X);
    if (factors !== 1n) return oneFactor(factors, n);
  }
  return undefined;
}

/** Splits a product of distinct factors of one degree. The trace of some power of x tells any two apart. */
function oneFactor(factors: bigint, degree: number): bigint {
  let rest = factors;
  for (let exponent = 1; degreeOf(rest) > degree; exponent++) {
    let term = remainder(power(exponent), rest);
    let trace = 0n;
    for (let count = 0; count < degree; count++, term = squareModulo(term, rest)) trace ^= term;
    const part = gcd(rest, trace);
    if (part !== 1n) rest = part;
  }
  return rest;
}

export function isIrreducible(polynomial: bigint): boolean {
  return degreeOf(polynomial) >= 1 && findFactor(polynomial) === undefined;
}

/** The least irreducible trinomial of this degree or, if there is none, the least pentanomial. */
export function lowWeightPolynomial(degree: number): bigint {
  return toTheEnd(lowWeightPolynomialInSteps(degree));
}

export function* lowWeightPolynomialInSteps(degree: number): Steps<bigint> {
  checkDegree(degree);
  for (const middle of middleTerms(degree)) {
    const candidate = power(degree) | middle | 1n;
    if (isIrreducible(candidate)) return candidate;
    yield;
  }
  throw new RangeError(`no trinomial or pentanomial of degree ${degree} is irreducible`);
}

function* middleTerms(degree: number): Generator<bigint, void> {
  // A polynomial is irreducible together with its mirror image, so half of the trinomials are enough.
  for (let k = 1; 2 * k <= degree; k++) yield power(k);
  for (let high = 3; high < degree; high++) {
    for (let middle = 2; middle < high; middle++) {
      for (let low = 1; low < middle; low++) yield power(high) | power(middle) | power(low);
    }
  }
}
