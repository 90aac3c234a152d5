// One cycle of a long run, as src/long-runs/rings.ts lays it out.
//
// A tap joins a literal to a ring: that literal, the ring's first literal, its size less one, and a delay in cycles.
import { copy, evaluate } from "./values";

const TAP: i32 = 16;
const GATE: i32 = 16;

function tapped(tap: i32, cycle: i32): i32 {
  return load<i32>(tap, 4) + (((cycle - load<i32>(tap, 12)) & load<i32>(tap, 8)) << 1);
}

export function readRings(taps: i32, count: i32, cycle: i32): void {
  for (let tap = taps; tap < taps + count * TAP; tap += TAP) copy(load<i32>(tap), tapped(tap, cycle));
}

export function writeRings(taps: i32, count: i32, cycle: i32): void {
  for (let tap = taps; tap < taps + count * TAP; tap += TAP) copy(tapped(tap, cycle), load<i32>(tap));
}

/** Evaluates gates that have the literal of their output above the three bits of their operator. */
export function evaluateAll(gates: i32, count: i32): void {
  for (let gate = gates; gate < gates + count * GATE; gate += GATE)
    inline.always(evaluate(gate, load<i32>(gate) >>> 3));
}
