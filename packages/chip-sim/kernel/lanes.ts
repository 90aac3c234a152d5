// Moves between lanes. A mask is the address of a vector.
import { item, ones, zeros } from "./values";

function inAllLanes(vector: i32, lane: i32): v128 {
  return i32x4.splat(-((load<u8>(vector + (lane >> 3)) >> (<u8>(lane & 7))) & 1));
}

/** Makes the lanes outside the mask copies of one lane, in `count` vectors. */
export function imitate(vectors: i32, count: i32, mask: i32, lane: i32): void {
  const kept = v128.load(mask);
  for (let at = vectors; at < vectors + (count << 4); at += 16)
    v128.store(at, v128.bitselect(v128.load(at), inAllLanes(at, lane), kept));
}

/** Takes the lanes outside the mask from saved vectors. */
export function restore(saved: i32, count: i32, mask: i32): void {
  const kept = v128.load(mask);
  for (let at = 0; at < count << 4; at += 16)
    v128.store(at, v128.bitselect(v128.load(at), v128.load(saved + at), kept));
}

/** Moves each lane's values to the next lane. */
export function passOn(count: i32): void {
  for (let at = 0; at < count << 4; at += 16) {
    const low = load<u64>(at);
    store<u64>(at, (load<u64>(at, 8) << 1) | (low >> 63), 8);
    store<u64>(at, low << 1);
  }
}

/** Saves the listed variables, and writes to the mask the lanes in which they differ from what was saved before. */
export function compareAndSave(variables: i32, count: i32, saved: i32, mask: i32): void {
  let unequal = i32x4.splat(0);
  for (let index = 0; index < count; index++) {
    const variable = item(variables, index);
    const at = saved + (index << 5);
    unequal = v128.or(unequal, v128.xor(ones(variable), v128.load(at)));
    unequal = v128.or(unequal, v128.xor(zeros(variable), v128.load(at, 16)));
    v128.store(at, ones(variable));
    v128.store(at, zeros(variable), 16);
  }
  v128.store(mask, unequal);
}
