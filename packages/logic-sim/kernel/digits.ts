import { RAIL } from "./layout";

/** Turns the characters 0, 1, x and X into 0, 1 and 2, in place. 0 if there is another. It uses 16 bytes past the end. */
export function decodeDigits(start: i32, end: i32): i32 {
  v128.store(end, i8x16.splat(0x30));
  let stray = i8x16.splat(0);
  for (let at = start; at < end; at += RAIL) {
    const digits = v128.load(at);
    const isX = i8x16.eq(v128.or(digits, i8x16.splat(0x20)), i8x16.splat(0x78));
    const value = v128.xor(digits, i8x16.splat(0x30));
    stray = v128.or(stray, v128.andnot(value, isX));
    v128.store(at, v128.bitselect(i8x16.splat(2), value, isX));
  }
  return v128.any_true(v128.and(stray, i8x16.splat(-2))) ? 0 : 1;
}
