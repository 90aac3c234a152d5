// Parallel-pattern single-fault propagation. Inside a fanout-free region a fault's way to the stem is traced,
// and only the stems that some fault reaches are simulated, each once for all its faults.
import { firstPin, isParity, item, kindOf, known, netCount, netOn, openRail, RAIL, VALUE } from "./layout";
import { tryFlip } from "./stems";

let pinGates: i32 = 0;
let endpoints: i32 = 0;
/** A byte per endpoint. */
let isEndpointObserved: i32 = 0;
/** Per endpoint, the lanes in which it is masked. */
let maskedEndpoints: i32 = 0;
/** Per net, its stem and, unless it is one, the only pin that reads it. */
let stems: i32 = 0;
let onlyReaders: i32 = 0;
/** Per net, the lanes in which a change of it changes its stem, and the round of `detect` that found them. */
let toStem: i32 = 0;
let tracedIn: i32 = 0;
let round: i32 = 0;
/** Per stem, the lanes in which to try a change; afterwards, those in which it shows. All zero between rounds. */
let atStem: i32 = 0;
/** Room for a number per net, each. */
let untraced: i32 = 0;
let reachedStems: i32 = 0;

export function setSites(
  pinGate: i32,
  endpoint: i32,
  observed: i32,
  stem: i32,
  onlyReader: i32,
  scratch: i32,
  masked: i32,
): void {
  maskedEndpoints = masked;
  pinGates = pinGate;
  endpoints = endpoint;
  isEndpointObserved = observed;
  stems = stem;
  onlyReaders = onlyReader;
  toStem = scratch;
  atStem = toStem + RAIL * netCount;
  tracedIn = atStem + RAIL * netCount;
  untraced = tracedIn + 4 * netCount;
  reachedStems = untraced + 4 * netCount;
}

/** The lanes in which the gate's other inputs let a change on this pin through. */
function sidesOpen(plane: i32, gate: i32, pin: i32): v128 {
  const kind = kindOf(gate);
  // A net that changes is known. So the other inputs of an XOR are known just where its output is.
  if (isParity(kind)) return known(plane + gate * VALUE);

  let lanes = i32x4.splat(-1);
  for (let side = firstPin(gate), end = firstPin(gate + 1); side < end; side++) {
    if (side == pin) continue;
    const value = plane + netOn(side) * VALUE;
    lanes = v128.and(lanes, v128.load(value + openRail(kind)));
  }
  return lanes;
}

/** The lanes in which a change of the net changes its stem. Each net is traced at most once a round. */
function lanesToStem(plane: i32, from: i32): v128 {
  const stem = item(stems, from);
  let top = untraced;
  let net = from;
  for (; net != stem && item(tracedIn, net) != round; net = item(pinGates, item(onlyReaders, net))) {
    store<i32>(top, net);
    top += 4;
  }
  let lanes = net == stem ? i32x4.splat(-1) : v128.load(toStem + net * RAIL);
  while (top > untraced) {
    top -= 4;
    const input = load<i32>(top);
    lanes = v128.and(lanes, sidesOpen(plane, net, item(onlyReaders, input)));
    v128.store(toStem + input * RAIL, lanes);
    store<i32>(tracedIn + 4 * input, round);
    net = input;
  }
  return lanes;
}

/** A hit is the index of a fault, its stem or -1, and its lanes. */
const HIT: i32 = 24;
const HIT_LANES: i32 = 8;

/**
 * Lists the faults that some of the `used` lanes detect, in order, and returns how many there are. With a `first`
 * plane, v1 must give the net the stuck value, which makes it a transition fault.
 */
export function detect(first: i32, second: i32, used: i32, faults: i32, count: i32, hits: i32): i32 {
  const pinCount = firstPin(netCount);
  let stemsEnd = reachedStems;
  let hitsEnd = hits;
  round++;
  for (let at = 0; at < count; at++) {
    const fault = item(faults, at);
    const pin = (fault >> 1) - netCount;
    const endpoint = pin - pinCount;
    const net = pin < 0 ? fault >> 1 : endpoint < 0 ? netOn(pin) : item(endpoints, endpoint);
    const rail = net * VALUE + (fault & 1) * RAIL;
    let lanes = v128.and(v128.load(used), v128.load(second + (rail ^ RAIL)));
    if (first) lanes = v128.and(lanes, v128.load(first + rail));
    if (!v128.any_true(lanes)) continue;
    let stem = -1;
    if (endpoint < 0) {
      const entered = pin < 0 ? net : item(pinGates, pin);
      if (pin >= 0) lanes = v128.and(lanes, sidesOpen(second, entered, pin));
      if (v128.any_true(lanes)) lanes = v128.and(lanes, lanesToStem(second, entered));
      if (!v128.any_true(lanes)) continue;
      stem = item(stems, entered);
      const tried = v128.load(atStem + stem * RAIL);
      v128.store(atStem + stem * RAIL, v128.or(tried, lanes));
      if (!v128.any_true(tried)) {
        store<i32>(stemsEnd, stem);
        stemsEnd += 4;
      }
    } else if (!load<u8>(isEndpointObserved + endpoint)) continue;
    else lanes = v128.andnot(lanes, v128.load(maskedEndpoints + endpoint * RAIL));
    store<i32>(hitsEnd, at);
    store<i32>(hitsEnd, stem, 4);
    v128.store(hitsEnd, lanes, HIT_LANES);
    hitsEnd += HIT;
  }
  for (let at = reachedStems; at < stemsEnd; at += 4)
    tryFlip(second, load<i32>(at), atStem + load<i32>(at) * RAIL);
  const shown = keepShown(hits, hitsEnd);
  for (let at = reachedStems; at < stemsEnd; at += 4)
    v128.store(atStem + load<i32>(at) * RAIL, i32x4.splat(0));
  return shown;
}

/** Narrows each hit to the lanes in which its stem shows, and drops those with none. */
function keepShown(hits: i32, end: i32): i32 {
  let kept = hits;
  for (let hit = hits; hit < end; hit += HIT) {
    const stem = load<i32>(hit, 4);
    let lanes = v128.load(hit, HIT_LANES);
    if (stem >= 0) lanes = v128.and(lanes, v128.load(atStem + stem * RAIL));
    if (!v128.any_true(lanes)) continue;
    store<i32>(kept, load<i32>(hit));
    v128.store(kept, lanes, HIT_LANES);
    kept += HIT;
  }
  return (kept - hits) / HIT;
}
