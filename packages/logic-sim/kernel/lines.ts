// Parallel-pattern single-fault propagation. Inside a fanout-free region a fault's way to the stem is traced,
// and only the stems that some fault reaches are simulated, each once for all its faults.
import {
  evaluate,
  firstGate,
  firstPin,
  isParity,
  item,
  kindOf,
  known,
  netCount,
  netOn,
  openRail,
  RAIL,
  VALUE,
} from "./layout";

let levels: i32 = 0;
let fanoutStarts: i32 = 0;
let readers: i32 = 0;
let isObserved: i32 = 0;
let stems: i32 = 0;

export function setFanout(level: i32, fanoutStart: i32, reader: i32, observed: i32, stem: i32): void {
  levels = level;
  fanoutStarts = fanoutStart;
  readers = reader;
  isObserved = observed;
  stems = stem;
}

/** Per net, the lanes in which a change of it changes its stem. */
let toStem: i32 = 0;
/** Per stem, the lanes in which to try a change; afterwards, those in which it shows. All zero between calls. */
let atStem: i32 = 0;
/** Per level the first gate that waits, and per gate the next: 0 for none, -1 at the end of a list. */
let heads: i32 = 0;
let links: i32 = 0;
/** The nets that a trial has changed, with their good values. */
let undo: i32 = 0;
const UNDO_ENTRY: i32 = 48;

export function setScratch(traced: i32, tried: i32, head: i32, link: i32, log: i32): void {
  toStem = traced;
  atStem = tried;
  heads = head;
  links = link;
  undo = log;
}

/** The lanes in which the gate's other inputs let a change on this pin through. */
function sidesOpen(plane: i32, gate: i32, pin: i32): v128 {
  const kind = kindOf(gate);
  let lanes = i32x4.splat(-1);
  for (let side = firstPin(gate), end = firstPin(gate + 1); side < end; side++) {
    if (side == pin) continue;
    const value = plane + netOn(side) * VALUE;
    lanes = v128.and(lanes, isParity(kind) ? known(value) : v128.load(value + openRail(kind)));
  }
  return lanes;
}

function trace(plane: i32): void {
  for (let net = netCount - 1; net >= 0; net--) {
    if (item(stems, net) == net) v128.store(toStem + net * RAIL, i32x4.splat(-1));
    if (net < firstGate) continue;
    const onward = v128.load(toStem + net * RAIL);
    for (let pin = firstPin(net), end = firstPin(net + 1); pin < end; pin++) {
      const input = netOn(pin);
      if (item(stems, input) != input)
        v128.store(toStem + input * RAIL, v128.and(onward, sidesOpen(plane, net, pin)));
    }
  }
}

/** Returns how many gates it has added. */
function schedule(net: i32): i32 {
  let added = 0;
  for (let at = item(fanoutStarts, net), end = item(fanoutStarts, net + 1); at < end; at++) {
    const gate = item(readers, at);
    if (item(links, gate) != 0) continue;
    const head = heads + (item(levels, gate) << 2);
    store<i32>(links + (gate << 2), load<i32>(head) ? load<i32>(head) : -1);
    store<i32>(head, gate);
    added++;
  }
  return added;
}

/** Flips a stem in the given lanes, where it must be known, and returns those in which an observed net flips. */
function tryFlip(plane: i32, stem: i32, lanes: v128): v128 {
  if (load<u8>(isObserved + stem)) return lanes;
  let unseen = lanes;
  let log = undo;
  let value = plane + stem * VALUE;
  v128.store(log, v128.load(value));
  v128.store(log, v128.load(value, RAIL), RAIL);
  store<i32>(log, value, VALUE);
  v128.store(value, v128.xor(v128.load(log), lanes));
  v128.store(value, v128.xor(v128.load(log, RAIL), lanes), RAIL);
  log += UNDO_ENTRY;

  for (let waiting = schedule(stem), head = heads + (item(levels, stem) << 2); waiting > 0; waiting--) {
    while (load<i32>(head) == 0) head += 4;
    const gate = load<i32>(head);
    store<i32>(head, max(item(links, gate), 0));
    store<i32>(links + (gate << 2), 0);
    if (!v128.any_true(unseen)) continue;
    value = plane + gate * VALUE;
    const was0 = v128.load(value);
    const was1 = v128.load(value, RAIL);
    evaluate(plane, gate);
    // Lanes that are settled keep their good values, so that they cause no more events.
    const is0 = v128.bitselect(v128.load(value), was0, unseen);
    const is1 = v128.bitselect(v128.load(value, RAIL), was1, unseen);
    v128.store(value, is0);
    v128.store(value, is1, RAIL);
    if (!v128.any_true(v128.or(v128.xor(is0, was0), v128.xor(is1, was1)))) continue;
    v128.store(log, was0);
    v128.store(log, was1, RAIL);
    store<i32>(log, value, VALUE);
    log += UNDO_ENTRY;
    if (load<u8>(isObserved + gate))
      unseen = v128.andnot(unseen, v128.or(v128.and(is0, was1), v128.and(is1, was0)));
    waiting += schedule(gate);
  }

  while (log > undo) {
    log -= UNDO_ENTRY;
    value = load<i32>(log, VALUE);
    v128.store(value, v128.load(log));
    v128.store(value, v128.load(log, RAIL), RAIL);
  }
  return v128.andnot(lanes, unseen);
}

/**
 * Writes, per fault, the lanes that detect it. A fault is three numbers: twice its net plus the stuck value;
 * the gate that it enters, -1 on a stem, or -2 on an observed endpoint; and its pin on that gate.
 * With a `first` plane, v1 must give the net the stuck value, which makes it a transition fault.
 */
export function detect(first: i32, second: i32, faults: i32, count: i32, results: i32): void {
  trace(second);
  for (let at = 0; at < count; at++) {
    const rail = item(faults, 3 * at) * RAIL;
    const gate = item(faults, 3 * at + 1);
    let lanes = v128.load(second + (rail ^ RAIL));
    if (first) lanes = v128.and(lanes, v128.load(first + rail));
    if (gate != -2) {
      const net = gate < 0 ? rail / VALUE : gate;
      lanes = v128.and(lanes, v128.load(toStem + net * RAIL));
      if (gate >= 0) lanes = v128.and(lanes, sidesOpen(second, gate, item(faults, 3 * at + 2)));
      const tried = atStem + item(stems, net) * RAIL;
      v128.store(tried, v128.or(v128.load(tried), lanes));
    }
    v128.store(results + at * RAIL, lanes);
  }
  for (let stem = 0; stem < netCount; stem++) {
    const lanes = v128.load(atStem + stem * RAIL);
    if (v128.any_true(lanes)) v128.store(atStem + stem * RAIL, tryFlip(second, stem, lanes));
  }
  for (let at = 0; at < count; at++) {
    const gate = item(faults, 3 * at + 1);
    if (gate == -2) continue;
    const shown = v128.load(atStem + item(stems, gate < 0 ? item(faults, 3 * at) >> 1 : gate) * RAIL);
    v128.store(results + at * RAIL, v128.and(v128.load(results + at * RAIL), shown));
  }
  memory.fill(atStem, 0, netCount * RAIL);
}
