import { evaluate, firstGate, netCount, RAIL, sourceCount, VALUE } from "./layout";

/** Turns 128 rows of 0, 1 and 2, a byte per source, into the sources' values. `stride` is a multiple of 16. */
export function transpose(plane: i32, rows: i32, stride: i32, scratch: i32): void {
  for (let first = 0; first < sourceCount; first += 16) {
    const count = min(16, sourceCount - first);
    for (let group = 0; group < 16; group++) {
      let zeros = i8x16.splat(0);
      let ones = zeros;
      for (let row = 8 * group + 7; row >= 8 * group; row--) {
        const values = v128.load(rows + row * stride + first);
        // A true comparison is -1, so this shifts left and adds the new bit.
        zeros = i8x16.sub(i8x16.add(zeros, zeros), i8x16.eq(values, i8x16.splat(0)));
        ones = i8x16.sub(i8x16.add(ones, ones), i8x16.eq(values, i8x16.splat(1)));
      }
      v128.store(scratch, zeros);
      v128.store(scratch, ones, RAIL);
      for (let at = 0; at < count; at++) {
        const target = plane + (first + at) * VALUE + group;
        store<u8>(target, load<u8>(scratch + at));
        store<u8>(target, load<u8>(scratch + at, RAIL), RAIL);
      }
    }
  }
}

/** A source is steady at a value if it has it in both frames. The gates then follow the same rule as unknowns. */
export function steadySources(steady: i32, first: i32, second: i32): void {
  for (let at = 0; at < sourceCount * VALUE; at += RAIL) {
    v128.store(steady + at, v128.and(v128.load(first + at), v128.load(second + at)));
  }
}

export function simulate(plane: i32): void {
  for (let gate = firstGate; gate < netCount; gate++) evaluate(plane, gate);
}
