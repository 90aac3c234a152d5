import {
  firstGate,
  firstPin,
  isParity,
  kindOf,
  known,
  netCount,
  netOn,
  openRail,
  RAIL,
  sourceCount,
  VALUE,
} from "./layout";

/**
 * Writes a row of lanes for each launch, falling then rising, and then for each pin of a gate with several
 * inputs: the lanes in which some launch reaches that pin along a sensitised path, and passes the gate.
 * `steady` is 0 for non-robust tests. `reached` is scratch space, a vector per net.
 */
export function sensitise(first: i32, second: i32, steady: i32, reached: i32, rows: i32, stride: i32): void {
  const none = i32x4.splat(0);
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
  for (let net = sourceCount; net < firstGate; net++) v128.store(reached + net * RAIL, none);

  for (let gate = firstGate; gate < netCount; gate++) {
    const start = firstPin(gate);
    const end = firstPin(gate + 1);
    if (end - start == 1) {
      v128.store(reached + gate * RAIL, v128.load(reached + netOn(start) * RAIL));
      continue;
    }
    const parity = isParity(kindOf(gate));
    const open = openRail(kindOf(gate));
    // Lanes in which at least one input, and at least two, would block the others or disturb them.
    let blocked = none;
    let blockedTwice = none;
    let restless = none;
    let restlessTwice = none;
    for (let pin = start; pin < end; pin++) {
      const at = netOn(pin) * VALUE;
      // Any known value lets a transition through an XOR. With an unknown one, the test could expect nothing.
      const blocks = v128.not(parity ? known(second + at) : v128.load(second + at + open));
      const moves = steady ? v128.not(known(steady + at)) : none;
      blockedTwice = v128.or(blockedTwice, v128.and(blocked, blocks));
      blocked = v128.or(blocked, blocks);
      restlessTwice = v128.or(restlessTwice, v128.and(restless, moves));
      restless = v128.or(restless, moves);
    }
    let any = none;
    for (let pin = start; pin < end; pin++) {
      const endsOpen = parity ? none : v128.load(second + netOn(pin) * VALUE + open);
      // A net that a transition reaches ends on a known value, so at an XOR only a side input can block.
      const sideBlocks = parity ? blocked : v128.or(blockedTwice, v128.and(blocked, endsOpen));
      // A net that a transition reaches is not steady itself, so a restless side input makes two.
      const sideDisturbs = v128.andnot(restlessTwice, endsOpen);
      const passes = v128.andnot(v128.load(reached + netOn(pin) * RAIL), v128.or(sideBlocks, sideDisturbs));
      v128.store(row, passes);
      any = v128.or(any, passes);
      row += stride;
    }
    v128.store(reached + gate * RAIL, any);
  }
}
