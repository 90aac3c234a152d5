// From a byte per value, a row per vector, to a bit per value, a vector of lanes per source, and back.
import { item, RAIL, VALUE } from "./layout";

/** Sixteen vectors. */
const SQUARE: i32 = 256;

/** Rows `row`, `row + 2`, `row + 4` and `row + 6`, two bits each. */
function everyOtherRow(row: i32, stride: i32): v128 {
  const unknown = i8x16.splat(2);
  let fields = i8x16.min_u(v128.load(row + 6 * stride), unknown);
  fields = v128.or(i16x8.shl(fields, 2), i8x16.min_u(v128.load(row + 4 * stride), unknown));
  fields = v128.or(i16x8.shl(fields, 2), i8x16.min_u(v128.load(row + 2 * stride), unknown));
  return v128.or(i16x8.shl(fields, 2), i8x16.min_u(v128.load(row), unknown));
}

/** Shuffles the two halves of a square of bytes into each other. Four times over, that transposes it. */
function interleave(from: i32, to: i32): void {
  for (let at = 0; at < SQUARE / 2; at += RAIL) {
    const a = v128.load(from + at);
    const b = v128.load(from + at, SQUARE / 2);
    v128.store(to + 2 * at, i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
    v128.store(
      to + 2 * at,
      i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31),
      RAIL,
    );
  }
}

/** The first two of three squares; the third is scratch space. */
function transposeSquares(squares: i32): void {
  for (let round = 0; round < 4; round++) {
    const square = squares + (round & 1) * SQUARE;
    interleave(square, squares + 2 * SQUARE);
    interleave(squares + 2 * SQUARE, square);
  }
}

/** Turns 128 rows of 0, 1 and 2 into `width` values. `stride` is a multiple of 16; `scratch` has three squares. */
export function transpose(values: i32, width: i32, rows: i32, stride: i32, scratch: i32): void {
  const lowBits = i8x16.splat(0x55);
  for (let first = 0; first < width; first += 16) {
    for (let group = 0; group < 16; group++) {
      const row = rows + 8 * group * stride + first;
      const even = everyOtherRow(row, stride);
      const odd = everyOtherRow(row + stride, stride);
      const ones = v128.bitselect(even, i16x8.shl(odd, 1), lowBits);
      const unknown = v128.bitselect(i16x8.shr_u(even, 1), odd, lowBits);
      v128.store(scratch + group * RAIL, v128.not(v128.or(ones, unknown)));
      v128.store(scratch + group * RAIL, ones, SQUARE);
    }
    transposeSquares(scratch);
    for (let at = 0, count = min(16, width - first); at < count; at++) {
      v128.store(values + (first + at) * VALUE, v128.load(scratch + at * RAIL));
      v128.store(values + (first + at) * VALUE, v128.load(scratch + at * RAIL, SQUARE), RAIL);
    }
  }
}

/** The reverse, for `stride` values, which are given by the addresses of their "is 0" rails. */
export function untranspose(rails: i32, rows: i32, stride: i32, scratch: i32): void {
  for (let first = 0; first < stride; first += 16) {
    for (let at = 0; at < 16; at++) {
      const rail = item(rails, first + at);
      v128.store(scratch + at * RAIL, v128.load(rail));
      v128.store(scratch + at * RAIL, v128.load(rail ^ RAIL), SQUARE);
    }
    transposeSquares(scratch);
    for (let lane = 0; lane < 128; lane++) {
      const mask = 1 << (lane & 7);
      const bit = i8x16.splat(<i8>mask);
      const group = scratch + (lane >> 3) * RAIL;
      // A true comparison is -1.
      const isZero = i8x16.eq(v128.and(v128.load(group), bit), bit);
      const isOne = i8x16.eq(v128.and(v128.load(group, SQUARE), bit), bit);
      v128.store(rows + lane * stride + first, v128.andnot(i8x16.add(i8x16.splat(2), isOne), isZero));
    }
  }
}
