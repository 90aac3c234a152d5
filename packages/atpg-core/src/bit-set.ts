/** A set of the integers below some size, 32 to a word. */
export type BitSet = Int32Array;

function emptySet(size: number): BitSet {
  return new Int32Array((size + 31) >> 5);
}

export function has(set: BitSet, member: number): boolean {
  return ((set[member >> 5] >>> (member & 31)) & 1) === 1;
}

function add(set: BitSet, member: number): void {
  set[member >> 5] |= 1 << (member & 31);
}

export function remove(set: BitSet, member: number): void {
  set[member >> 5] &= ~(1 << (member & 31));
}

export function setOf(members: Iterable<number>, size: number): BitSet {
  const set = emptySet(size);
  for (const member of members) add(set, member);
  return set;
}

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
