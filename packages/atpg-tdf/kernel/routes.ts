// Where a fault's effect can go, for all lanes at once. One backward sweep over the circuit finds, per net, the lanes
// whose cubes leave some route to an observed net unblocked, and those in which a route is open already.
//
// This only steers. It goes stale as the cubes grow, and it takes no account of reconvergence. No proof rests on it.
import { after, before, isTransition } from "./frames";
import { ASSIGNED, costOf, guideOf, HOPELESS, lanesOf, not } from "./graph";
import { Floats, floats, Ints, ints, spend } from "./memory";
import {
  endpointOf,
  fanin,
  faninStart,
  firstGate,
  firstPinOf,
  isObserved,
  isParity,
  netCount,
  netOf,
  onlyReader,
  openValue,
  pinCount,
  pinGate,
} from "./netlist";

export let unblockedLanes = changetype<Ints>(0);
export let openLanes = changetype<Ints>(0);
/** Per net, the cost of the cheapest route with no cube; infinite if the net leads to no observed one. */
export let routeCost = changetype<Floats>(0);
/** Per pin, the literal that lets the other inputs of its gate through. */
let openRails = changetype<Ints>(0);
/** Per lane, while `cheapestLane` runs. */
let laneCost = changetype<Floats>(0);

export function prepareRoutes(): void {
  unblockedLanes = ints(netCount);
  openLanes = ints(netCount);
  routeCost = floats(netCount);
  laneCost = floats(32);
  openRails = ints(pinCount);
  for (let pin = 0; pin < pinCount; pin++) openRails[pin] = after[2 * fanin[pin] + openValue(pinGate[pin])];

  for (let net = 0; net < netCount; net++) routeCost[net] = isObserved[net] ? 0 : Infinity;
  for (let gate = netCount - 1; gate >= firstGate; gate--) {
    if (routeCost[gate] == Infinity) continue;
    let allSides: f64 = 0;
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) allSides += sideCost(gate, pin);
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      const cost = routeCost[gate] + <f32>(allSides - sideCost(gate, pin));
      routeCost[fanin[pin]] = min(routeCost[fanin[pin]], min(cost, HOPELESS));
    }
  }
}

/** An XOR lets a change through whatever its other inputs are. */
function sideCost(gate: i32, pin: i32): f32 {
  return isParity(gate) ? 0 : costOf(openRails[pin]);
}

/** Sweeps under the cubes, or else under the guides. The draft counts as the lane `ASSIGNED`. */
export function surveyRoutes(underGuides: bool): void {
  for (let net = 0; net < netCount; net++) unblockedLanes[net] = openLanes[net] = -(<i32>isObserved[net]);

  for (let gate = netCount - 1; gate >= firstGate; gate--) {
    const unblocked = unblockedLanes[gate];
    if (unblocked == 0) continue;
    const first = faninStart[gate];
    const end = faninStart[gate + 1];
    if (end - first == 1 || isParity(gate)) {
      for (let pin = first; pin < end; pin++) widen(fanin[pin], unblocked, openLanes[gate]);
    } else if (end - first == 2) {
      // Most gates, and worth the short cut.
      const a = openRails[first];
      const b = openRails[first + 1];
      const open = openLanes[gate];
      widen(fanin[first], unblocked & ~lanesUnder(not(b), underGuides), open & lanesUnder(b, underGuides));
      widen(
        fanin[first + 1],
        unblocked & ~lanesUnder(not(a), underGuides),
        open & lanesUnder(a, underGuides),
      );
    } else {
      surveyGate(gate, underGuides);
    }
  }
  spend(pinCount >> 1);
}

/** A pin is blocked where two inputs are shut, or one that is not its own. */
function surveyGate(gate: i32, underGuides: bool): void {
  let shutOnce = 0;
  let shutTwice = 0;
  let unopenedOnce = 0;
  let unopenedTwice = 0;
  for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
    const side = openRails[pin];
    const shut = lanesUnder(not(side), underGuides);
    const unopened = ~lanesUnder(side, underGuides);
    shutTwice |= shutOnce & shut;
    shutOnce |= shut;
    unopenedTwice |= unopenedOnce & unopened;
    unopenedOnce |= unopened;
  }

  for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
    const side = openRails[pin];
    const blocked = shutTwice | (shutOnce & ~lanesUnder(not(side), underGuides));
    const unopened = unopenedTwice | (unopenedOnce & lanesUnder(side, underGuides));
    widen(fanin[pin], unblockedLanes[gate] & ~blocked, openLanes[gate] & ~unopened);
  }
}

function lanesUnder(literal: i32, underGuides: bool): i32 {
  return underGuides ? (guideOf(literal) & ~ASSIGNED) | (lanesOf(literal) & ASSIGNED) : lanesOf(literal);
}

function widen(net: i32, unblocked: i32, open: i32): void {
  unblockedLanes[net] |= unblocked;
  openLanes[net] |= open;
}

/** Those of the lanes whose cubes do not rule the fault out at a glance. */
export function possibleLanes(fault: i32, among: i32): i32 {
  const net = netOf(fault);
  const stuck = 2 * net + (fault & 1);
  let lanes = among & unblockedLanes[net];
  if (lanes != 0) lanes &= ~lanesOf(not(after[stuck ^ 1]));
  if (lanes != 0 && isTransition) lanes &= ~lanesOf(not(before[stuck]));
  spend(1);

  for (let pin = firstPinOf(fault); pin >= 0 && lanes != 0; pin = onlyReader(pinGate[pin])) {
    const gate = pinGate[pin];
    lanes &= unblockedLanes[gate];
    if (isParity(gate)) continue;
    for (let side = faninStart[gate]; side < faninStart[gate + 1]; side++) {
      if (side != pin) lanes &= ~lanesOf(not(openRails[side]));
    }
    spend(1);
  }
  return lanes;
}

/** The bit of the lane, among these, in which the fault seems to need the fewest further inputs. */
export function cheapestLane(fault: i32, lanes: i32): i32 {
  if ((lanes & (lanes - 1)) == 0) return lanes;
  for (let rest = lanes; rest != 0; rest &= rest - 1) laneCost[ctz(rest)] = 0;

  let net = netOf(fault);
  const stuck = 2 * net + (fault & 1);
  chargeFor(after[stuck ^ 1], lanes);
  if (isTransition) chargeFor(before[stuck], lanes);
  for (let pin = firstPinOf(fault); pin >= 0; pin = onlyReader(net)) {
    net = pinGate[pin];
    if (isParity(net)) continue;
    for (let side = faninStart[net]; side < faninStart[net + 1]; side++) {
      if (side != pin) chargeFor(openRails[side], lanes);
    }
  }
  if (endpointOf(fault) < 0) charge(routeCost[net], lanes & ~openLanes[net]);

  let best = ctz(lanes);
  for (let rest = lanes; rest != 0; rest &= rest - 1) {
    if (laneCost[ctz(rest)] < laneCost[best]) best = ctz(rest);
  }
  return 1 << best;
}

function chargeFor(literal: i32, lanes: i32): void {
  charge(costOf(literal), lanes & ~lanesOf(literal));
}

function charge(cost: f32, lanes: i32): void {
  for (let rest = lanes; rest != 0; rest &= rest - 1) laneCost[ctz(rest)] += cost;
  spend(1 + (popcnt(lanes) >> 3));
}

/** Those of the lanes in which a route is open from the fault's stem. */
export function invitingLanes(fault: i32, among: i32): i32 {
  let net = netOf(fault);
  for (let pin = firstPinOf(fault); pin >= 0; pin = onlyReader(net)) net = pinGate[pin];
  return endpointOf(fault) < 0 ? among & openLanes[net] : among;
}
