// Levels on pins. A packed level is two vectors: the low bit and the high bit of each lane's `Level`.
//
// A column is one pin through the cycles of a run: the address of its first packed level, the bytes from one cycle to
// the next, the literal of its value, and the literal that says that it floats.
import { write } from "./settle";
import { assign, ones, zeros } from "./values";

const PACKED: i32 = 32;
const COLUMN: i32 = 16;

/** Packs `count` levels, a multiple of 16, from rows of bytes. The rows are those of eight lanes, a `group`. */
export function pack(rows: i32, count: i32, group: i32, packed: i32, scratch: i32): void {
  const lowBit = i8x16.splat(1);
  for (let first = 0; first < count; first += 16) {
    let low = i8x16.splat(0);
    let high = i8x16.splat(0);
    for (let lane = 7; lane >= 0; lane--) {
      const levels = v128.load(rows + lane * count + first);
      low = v128.or(i8x16.add(low, low), v128.and(levels, lowBit));
      high = v128.or(i8x16.add(high, high), v128.and(i16x8.shr_u(levels, 1), lowBit));
    }

    v128.store(scratch, low);
    v128.store(scratch, high, 16);
    for (let index = 0; index < 16; index++) {
      const to = packed + (first + index) * PACKED + group;
      store<u8>(to, load<u8>(scratch + index));
      store<u8>(to, load<u8>(scratch + index, 16), 16);
    }
  }
}

/** The reverse of `pack`. */
export function unpack(rows: i32, count: i32, group: i32, packed: i32, scratch: i32): void {
  const lowBit = i8x16.splat(1);
  for (let first = 0; first < count; first += 16) {
    for (let index = 0; index < 16; index++) {
      const from = packed + (first + index) * PACKED + group;
      store<u8>(scratch + index, load<u8>(from));
      store<u8>(scratch + index, load<u8>(from, 16), 16);
    }

    const low = v128.load(scratch);
    const high = v128.load(scratch, 16);
    for (let lane = 0; lane < 8; lane++) {
      const upper = v128.and(i16x8.shr_u(high, lane), lowBit);
      const lower = v128.and(i16x8.shr_u(low, lane), lowBit);
      v128.store(rows + lane * count + first, v128.or(i8x16.add(upper, upper), lower));
    }
  }
}

/** Bit `level` says whether some lane has that level in one of `cycles` cycles. */
export function levelsIn(packed: i32, stride: i32, cycles: i32): i32 {
  let found = 0;
  for (let cycle = 0; cycle < cycles; cycle++) {
    const low = v128.load(packed + cycle * stride);
    const high = v128.load(packed + cycle * stride, 16);
    found |= i32(v128.any_true(v128.not(v128.or(low, high))));
    found |= i32(v128.any_true(v128.andnot(low, high))) << 1;
    found |= i32(v128.any_true(v128.andnot(high, low))) << 2;
    found |= i32(v128.any_true(v128.and(low, high))) << 3;
  }
  return found;
}

/** Gives the columns' variables their levels in one cycle. `wake` is for variables of the chip's own graph. */
export function drive(columns: i32, count: i32, cycle: i32, wake: bool): void {
  for (let column = columns; column < columns + count * COLUMN; column += COLUMN) {
    const packed = load<i32>(column) + cycle * load<i32>(column, 4);
    const low = v128.load(packed);
    const high = v128.load(packed, 16);
    const one = v128.andnot(low, high);
    const zero = v128.not(v128.or(low, high));
    const floats = v128.and(low, high);

    if (wake) {
      write(load<i32>(column, 8), one, zero);
      write(load<i32>(column, 12), floats, v128.not(floats));
    } else {
      assign(load<i32>(column, 8), one, zero);
      assign(load<i32>(column, 12), floats, v128.not(floats));
    }
  }
}

/** Notes the columns' levels in one cycle. */
export function sample(columns: i32, count: i32, cycle: i32): void {
  for (let column = columns; column < columns + count * COLUMN; column += COLUMN) {
    const packed = load<i32>(column) + cycle * load<i32>(column, 4);
    const value = load<i32>(column, 8);
    const floats = load<i32>(column, 12);
    const known = v128.and(v128.or(ones(value), zeros(value)), zeros(floats));
    v128.store(packed, v128.or(v128.and(ones(value), known), ones(floats)));
    v128.store(packed, v128.not(known), 16);
  }
}
