// AssemblyScript. Memory is handed out and never freed, and a page costs nothing until it is written. So a table
// grows fourfold while it is small, and then takes its whole budget at once, which leaves little behind.

export const GROWTH: i32 = 4;

const SMALL: i32 = 1 << 18;

export function nextCapacity(capacity: i32, budget: i32): i32 {
  return capacity < SMALL ? min(GROWTH * capacity, budget) : budget;
}

/** The address of so many words, all 0. */
export function allocate(words: i32): usize {
  return heap.alloc(4 * <usize>words);
}

export function enlarged(array: usize, usedWords: i32, words: i32): usize {
  const larger = allocate(words);
  memory.copy(larger, array, 4 * <usize>usedWords);
  return larger;
}

export function clear(array: usize, words: i32): void {
  memory.fill(array, 0, 4 * <usize>words);
}

export function item(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

export function setItem(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

export function mix(hash: i32, word: i32): i32 {
  const mixed = (hash ^ word) * <i32>0x9e3779b1;
  return mixed ^ (mixed >>> 15);
}
