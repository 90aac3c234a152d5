// A bit is one wire of one module, as a number. Lists of bits start with the lowest, which is the right end of a bus.

/** The first bits of every module, and the first nets of a flat netlist, are 0, 1 and unknown. */
export const UNKNOWN_BIT = 2;
export const CONSTANT_BITS = 3;
/** Verilog's `z`. It is a constant of modules only: a pin that is given it reads an unknown value. */
export const FLOATING_BIT = -1;

/**
 * A bit, or the name of a wire (`n`), a bus (`a`), a bit of a bus (`a[3]`) or a constant (`1'b0`), or a list of
 * these, lowest first.
 */
export type Signal = number | string | readonly (number | string)[];

/** `[left:right]` */
export interface Range {
  readonly left: number;
  readonly right: number;
}

export function widthOf({ left, right }: Range): number {
  return Math.abs(left - right) + 1;
}

/** The index that the netlist gives to the bit this far from the right end. */
export function indexInBus({ left, right }: Range, offset: number): number {
  return left >= right ? right + offset : right - offset;
}
