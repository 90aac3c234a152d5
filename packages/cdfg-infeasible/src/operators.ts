import type { Operator } from "@atspeed/vhdl";

const truth = (holds: boolean): bigint => (holds ? 1n : 0n);

/** What each operator of the tree does to numbers. */
export const OPERATORS: Record<Operator, (operands: bigint[]) => bigint> = {
  add: ([a, b]) => a + b,
  sub: ([a, b]) => a - b,
  mul: ([a, b]) => a * b,
  div: ([a, b]) => b && a / b,
  rem: ([a, b]) => b && a % b,
  mod: ([a, b]) => b && ((a % b) + b) % b,
  equal: ([a, b]) => truth(a === b),
  less: ([a, b]) => truth(a < b),
  not: ([a]) => truth(a === 0n),
  and: (operands) => truth(!operands.includes(0n)),
  or: (operands) => truth(operands.includes(1n)),
  xor: ([a, b]) => a ^ b,
  ite: ([condition, then, otherwise]) => (condition ? then : otherwise),
  bit: ([value, index]) => (value >> index) & 1n,
  pack: (bits) => bits.reduceRight((sum, bit) => 2n * sum + bit, 0n),
  within: ([value]) => value,
};
