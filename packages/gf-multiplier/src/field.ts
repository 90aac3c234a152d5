import { InputError } from "@atspeed/circuit";
import { findFactor } from "./irreducible.js";
import {
  checkDegree,
  coefficient,
  degreeOf,
  formatPolynomial,
  parsePolynomial,
  power,
  product,
  remainder,
} from "./polynomial.js";

/** Rows of zeros and ones. */
export type Matrix = Uint8Array[];

/** GF(2^m) in the polynomial basis. An element is a bigint whose bit i is the coefficient of x^i. */
export class Field {
  readonly polynomial: bigint;
  readonly m: number;

  /** Throws an `InputError` with a factor if the polynomial is reducible. */
  constructor(polynomial: bigint | string) {
    this.polynomial = typeof polynomial === "string" ? parsePolynomial(polynomial) : polynomial;
    this.m = degreeOf(this.polynomial);
    checkDegree(this.m);
    const factor = findFactor(this.polynomial);
    if (factor !== undefined) {
      throw new InputError(
        `${formatPolynomial(this.polynomial)} is reducible: it has the factor ${formatPolynomial(factor)}`,
        "Give an irreducible polynomial",
      );
    }
  }

  add(a: bigint, b: bigint): bigint {
    return remainder(a ^ b, this.polynomial);
  }

  multiply(a: bigint, b: bigint): bigint {
    return remainder(product(a, b), this.polynomial);
  }

  /** a^(2^m - 2), the product of a's m - 1 repeated squares. */
  inverse(a: bigint): bigint {
    let square = remainder(a, this.polynomial);
    if (square === 0n) throw new RangeError("zero has no inverse");
    let result = 1n;
    for (let count = 1; count < this.m; count++) {
      square = this.multiply(square, square);
      result = this.multiply(result, square);
    }
    return result;
  }

  /** L, m by m: d = Lb is the low half of the unreduced product of a and b. */
  lowerMatrix(a: bigint): Matrix {
    return this.matrix(this.m, (row, column) => (column <= row ? coefficient(a, row - column) : 0));
  }

  /** U, m - 1 by m: e = Ub is the high half. */
  upperMatrix(a: bigint): Matrix {
    return this.matrix(this.m - 1, (row, column) =>
      column > row ? coefficient(a, this.m + row - column) : 0,
    );
  }

  /** Q, m - 1 by m: row j is x^(m+j) in the field, so that the product is d + Qᵀe. */
  reductionMatrix(): Matrix {
    const rows = [this.polynomial ^ power(this.m)];
    while (rows.length < this.m - 1) rows.push(remainder(rows[rows.length - 1] << 1n, this.polynomial));
    return this.matrix(this.m - 1, (row, column) => coefficient(rows[row], column));
  }

  private matrix(rows: number, entry: (row: number, column: number) => number): Matrix {
    return Array.from({ length: rows }, (_, row) =>
      new Uint8Array(this.m).map((_, column) => entry(row, column)),
    );
  }
}
