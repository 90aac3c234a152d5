import fc from "fast-check";
import { expect, test } from "vitest";
import {
  Field,
  findFactor,
  formatPolynomial,
  isIrreducible,
  lowWeightPolynomial,
  parsePolynomial,
} from "../src/index.js";
import { degreeOf, remainder } from "../src/polynomial.js";

test("finds the least factor that trial division finds, up to degree 10", () => {
  const irreducible = new Array(11).fill(0);
  for (let p = 2n; p < 2048n; p++) {
    let least = 2n;
    while (remainder(p, least) !== 0n) least++;
    const factor = findFactor(p);
    if (least === p) irreducible[degreeOf(p)]++;
    expect(isIrreducible(p)).toBe(least === p);
    if (factor) expect([degreeOf(factor), remainder(p, factor)]).toEqual([degreeOf(least), 0n]);
  }
  expect(irreducible).toEqual([0, 2, 1, 2, 3, 6, 9, 18, 30, 56, 99]);
});

test("the low-weight polynomials are those of AES and of the NIST curves", () => {
  expect([8, 163, 233].map((m) => formatPolynomial(lowWeightPolynomial(m)))).toEqual([
    "x^8+x^4+x^3+x+1",
    "x^163+x^7+x^6+x^3+1",
    "x^233+x^74+1",
  ]);
});

test("multiplies and inverts in the field of AES", () => {
  const field = new Field(" 1 + X + x**3 + x ^ 4+x^8 ");
  expect(field.multiply(0x57n, 0x83n)).toBe(0xc1n);
  expect(field.add(0x57n, 0x83n)).toBe(0xd4n);
  for (let a = 1n; a < 256n; a++) expect(field.multiply(a, field.inverse(a))).toBe(1n);
});

test("the product is Lb + QᵀUb", () => {
  const field = new Field("x^9+x^4+1");
  const element = fc.bigInt(0n, 511n);
  const toBigint = (bits) => BigInt(`0b${[...bits].reverse().join("")}`);
  const times = (matrix, b) =>
    matrix.map((row) => (toBigint(row) & b).toString(2).replaceAll("0", "").length % 2);
  const property = fc.property(element, element, (a, b) => {
    const e = times(field.upperMatrix(a), b);
    const high = field.reductionMatrix().reduce((sum, row, j) => (e[j] ? sum ^ toBigint(row) : sum), 0n);
    expect(toBigint(times(field.lowerMatrix(a), b)) ^ high).toBe(field.multiply(a, b));
  });
  fc.assert(property, { seed: 1 });
});

test.for([
  ["", "expected x or 1 at position 1"],
  ["x^4++1", "expected x or 1 at position 5"],
  ["x^4+x+", "expected x or 1 at position 7"],
  ["x^+1", "expected an exponent at position 3"],
  ["x^4-1", "expected + at position 4"],
  ["x^4+10", "expected x or 1 at position 5"],
  ["x^4+x+x^1", "a term is repeated at position 7"],
  ["x^99999999999+1", "too large at position 1"],
])("refuses %j", ([text, message]) => {
  expect(() => parsePolynomial(text)).toThrow(message);
});

test("refuses what is no field", () => {
  expect(() => new Field("x^4+x^2+1")).toThrow("factor x^2+x+1");
  expect(() => new Field("x+1")).toThrow("the degree is 1");
});

test.for(["0x11B", "0X11b", "0b100011011", "8,4,3,1,0", "[0, 1, 3, 4, 8]", "8 4 3 1 0", "AES"])(
  "%s is AES's polynomial",
  (text) => {
    expect(new Field(text).polynomial).toBe(0x11bn);
  },
);

test.for([163, 233, 283, 409, 571])("NIST's curves of degree %d name an irreducible polynomial", (m) => {
  const field = new Field(`B-${m}`);
  expect(field.m).toBe(m);
  for (const name of [`K-${m}`, `nist-b${m}`, `sect${m}k1`])
    expect(parsePolynomial(name)).toBe(field.polynomial);
});

test.for([
  ["B-164", "none of NIST's binary curves"],
  ["8,4,4,0", "repeated"],
  ["2000,1,0", "degree 2 to 1024"],
  ["0x11G", "position 1"],
])("%s is refused", ([text, message]) => {
  expect(() => new Field(text)).toThrow(message);
});
