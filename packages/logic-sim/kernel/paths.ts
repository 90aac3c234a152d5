// Marks where each pair carries a transition. A launch reaches a gate's output through a pin if it has reached that
// pin's net, and the gate's other inputs let it pass: they end non-controlling, or at an XOR on a known value, and for
// a robust test they are steady as well, unless the pin's own net ends non-controlling.
import { firstPin, isParity, item, kindOf, known, netOn, openRail, RAIL, sourceCount, VALUE } from "./layout";

/** The gates with several inputs, and per pin the net before any buffers and inverters that drive it. */
let junctions: i32 = 0;
let junctionCount: i32 = 0;
let drivers: i32 = 0;
/** A vector per net: the lanes in which some launch gets there along a sensitised path. */
let reached: i32 = 0;

export function setJunctions(gates: i32, count: i32, pinDrivers: i32, scratch: i32): void {
  junctions = gates;
  junctionCount = count;
  drivers = pinDrivers;
  reached = scratch;
}

/**
 * Writes a row of lanes for each launch, falling then rising, and then for each pin of a gate with several
 * inputs: the lanes in which some launch reaches that pin along a sensitised path, and passes the gate.
 * `steady` is 0 for non-robust tests.
 */
export function sensitise(first: i32, second: i32, steady: i32, rows: i32, stride: i32): void {
  let row = rows;
  for (let source = 0; source < sourceCount; source++) {
    const at = source * VALUE;
    const falls = v128.and(v128.load(first + at, RAIL), v128.load(second + at));
    const rises = v128.and(v128.load(first + at), v128.load(second + at, RAIL));
    v128.store(row, falls);
    v128.store(row + stride, rises);
    v128.store(reached + source * RAIL, v128.or(falls, rises));
    row += 2 * stride;
  }

  for (let at = 0; at < junctionCount; at++) {
    const gate = item(junctions, at);
    passGate(gate, second, steady, row, stride);
    row += stride * (firstPin(gate + 1) - firstPin(gate));
  }
}

function passGate(gate: i32, second: i32, steady: i32, firstRow: i32, stride: i32): void {
  const none = i32x4.splat(0);
  const start = firstPin(gate);
  const end = firstPin(gate + 1);
  const parity = isParity(kindOf(gate));
  const open = openRail(kindOf(gate));

  // Lanes in which at least one input, and at least two, would block the others or disturb them.
  let blocked = none;
  let blockedTwice = none;
  let restless = none;
  let restlessTwice = none;
  for (let pin = start; pin < end; pin++) {
    const at = netOn(pin) * VALUE;
    const blocks = v128.not(parity ? known(second + at) : v128.load(second + at + open));
    const moves = steady ? v128.not(known(steady + at)) : none;
    blockedTwice = v128.or(blockedTwice, v128.and(blocked, blocks));
    blocked = v128.or(blocked, blocks);
    restlessTwice = v128.or(restlessTwice, v128.and(restless, moves));
    restless = v128.or(restless, moves);
  }

  let any = none;
  for (let pin = start, row = firstRow; pin < end; pin++, row += stride) {
    const endsOpen = parity ? none : v128.load(second + netOn(pin) * VALUE + open);
    // A net that a transition reaches ends on a known value, so at an XOR only a side input can block.
    const sideBlocks = parity ? blocked : v128.or(blockedTwice, v128.and(blocked, endsOpen));
    // Nor is it steady itself, so a restless side input makes two.
    const sideDisturbs = v128.andnot(restlessTwice, endsOpen);
    const arrives = v128.load(reached + item(drivers, pin) * RAIL);
    const passes = v128.andnot(arrives, v128.or(sideBlocks, sideDisturbs));
    v128.store(row, passes);
    any = v128.or(any, passes);
  }
  v128.store(reached + gate * RAIL, any);
}
