/** Pairs simulated at once. Pair `i` of a block is bit `i % 32` of word `i >> 5`. */
export const LANES = 128;
export const WORDS = LANES / 32;
export const RAIL_BYTES = LANES / 8;
/** A value is two rails: the lanes in which it is 0, then those in which it is 1. */
export const VALUE_BYTES = 2 * RAIL_BYTES;
/** What the kernel needs to transpose values, either way. */
export const SCRATCH_BYTES = 768;

/** The first lane of a word that is not 0. */
export function lowestLane(word: number): number {
  return 31 - Math.clz32(word & -word);
}
