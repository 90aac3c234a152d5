// Event-driven simulation of one changed stem, which is undone afterwards.
import { evaluate } from "./frames";
import { item, RAIL, VALUE } from "./layout";

let levels: i32 = 0;
let fanoutStarts: i32 = 0;
let readers: i32 = 0;
let isObserved: i32 = 0;
/** Per observed net, the lanes in which all its endpoints are masked. */
let maskedNets: i32 = 0;

export function setFanout(level: i32, fanoutStart: i32, reader: i32, observed: i32, masked: i32): void {
  maskedNets = masked;
  levels = level;
  fanoutStarts = fanoutStart;
  readers = reader;
  isObserved = observed;
}

/** Per level the first gate that waits, and per gate the next: 0 for none, -1 at the end of a list. */
let heads: i32 = 0;
let links: i32 = 0;
/** The nets that a trial has changed, with their good values. */
let undo: i32 = 0;
const UNDO_ENTRY: i32 = 48;

export function setTrialScratch(head: i32, link: i32, log: i32): void {
  heads = head;
  links = link;
  undo = log;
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

/** Flips a stem in the lanes at `tried`, where it must be known, and leaves there those in which an observed net flips. */
export function tryFlip(plane: i32, stem: i32, tried: i32): void {
  const lanes = v128.load(tried);
  let unseen = load<u8>(isObserved + stem) ? v128.and(lanes, v128.load(maskedNets + stem * RAIL)) : lanes;
  if (!v128.any_true(unseen)) return;
  let log = undo;
  let value = plane + stem * VALUE;
  v128.store(log, v128.load(value));
  v128.store(log, v128.load(value, RAIL), RAIL);
  store<i32>(log, value, VALUE);
  v128.store(value, v128.xor(v128.load(log), unseen));
  v128.store(value, v128.xor(v128.load(log, RAIL), unseen), RAIL);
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
    if (load<u8>(isObserved + gate)) {
      const flipped = v128.or(v128.and(is0, was1), v128.and(is1, was0));
      unseen = v128.andnot(unseen, v128.andnot(flipped, v128.load(maskedNets + gate * RAIL)));
    }
    waiting += schedule(gate);
  }

  while (log > undo) {
    log -= UNDO_ENTRY;
    value = load<i32>(log, VALUE);
    v128.store(value, v128.load(log));
    v128.store(value, v128.load(log, RAIL), RAIL);
  }
  v128.store(tried, v128.andnot(lanes, unseen));
}
