import type { Formula } from "./formula.js";

/** Functions of `count` inputs as bigints: bit `m` is the value where input `i` is bit `i` of `m`. */
export class TruthTables {
  readonly ones: bigint;
  readonly #inputs: bigint[];

  constructor(readonly count: number) {
    this.ones = (1n << (1n << BigInt(count))) - 1n;
    this.#inputs = Array.from({ length: count }, (_, index) => {
      const half = 1n << BigInt(index);
      return (this.ones / ((1n << half) + 1n)) << half;
    });
  }

  input(index: number): bigint {
    return this.#inputs[index];
  }

  not(table: bigint): bigint {
    return table ^ this.ones;
  }

  /** The function with one input held at a value. */
  cofactor(table: bigint, index: number, value: number): bigint {
    const half = 1n << BigInt(index);
    const kept = value ? (table & this.#inputs[index]) >> half : table & ~this.#inputs[index];
    return kept | (kept << half);
  }

  support(table: bigint): number[] {
    const all = Array.from({ length: this.count }, (_, index) => index);
    return all.filter((index) => this.cofactor(table, index, 0) !== table);
  }

  of(formula: Formula): bigint {
    switch (formula.op) {
      case "input":
        return this.#inputs[formula.index];
      case "constant":
        return formula.value ? this.ones : 0n;
      case "not":
        return this.not(this.of(formula.operand));
      case "and":
        return formula.operands.reduce((table, operand) => table & this.of(operand), this.ones);
      case "or":
        return formula.operands.reduce((table, operand) => table | this.of(operand), 0n);
      case "xor":
        return formula.operands.reduce((table, operand) => table ^ this.of(operand), 0n);
    }
  }
}
