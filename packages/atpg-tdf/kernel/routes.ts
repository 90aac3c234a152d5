// Where a fault's effect can go, for all lanes at once. One backward sweep over the circuit finds, per net, the lanes
// in which each kind of route leads from it to an observed net.
//
// This only steers. It goes stale as the cubes grow, and it takes no account of reconvergence. No proof rests on it.
import { after } from "./frames";
import { costOf, HOPELESS, lanesOf, not, shownIn } from "./graph";
import { allocate, Floats, floats, Ints, ints, spend } from "./memory";
import {
  fanin,
  faninStart,
  firstGate,
  isObserved,
  isParity,
  netCount,
  openValue,
  pinCount,
  pinGate,
} from "./netlist";

/** As `Route` in src/search/searcher.ts. Each is a word of a vector. */
export const enum Route {
  /** No firm value blocks it. */
  Possible,
  /** Nothing that the cube shows blocks it. */
  Free,
  /** The cube shows all its side inputs open. */
  Open,
}

const VECTOR: i32 = 16;

/** A vector per net. */
let routes: i32 = 0;
/** Per net, the cost of the cheapest route with no cube; infinite if the net leads to no observed one. */
export let routeCost = changetype<Floats>(0);
/** Per pin, the literal that lets the other inputs of its gate through. */
export let openRails = changetype<Ints>(0);

export function prepareRoutes(): void {
  routes = allocate(VECTOR * netCount);
  routeCost = floats(netCount);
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

export function lanesWith(net: i32, route: Route): i32 {
  return load<i32>(routes + VECTOR * net + 4 * route);
}

export function routesFrom(net: i32): v128 {
  return v128.load(routes + VECTOR * net);
}

/** Per kind of route, the lanes in which it may ask for this literal. */
export function allowing(literal: i32): v128 {
  return i32x4(~lanesOf(not(literal)), ~shownIn(not(literal)), shownIn(literal), 0);
}

export function surveyRoutes(): void {
  for (let net = 0; net < netCount; net++)
    v128.store(routes + VECTOR * net, i32x4.splat(-(<i32>isObserved[net])));

  for (let gate = netCount - 1; gate >= firstGate; gate--) {
    const onwards = routesFrom(gate);
    const first = faninStart[gate];
    const end = faninStart[gate + 1];
    if (end - first == 1 || isParity(gate)) {
      for (let pin = first; pin < end; pin++) widen(fanin[pin], onwards);
    } else if (end - first == 2) {
      // Most gates, and worth the short cut.
      widen(fanin[first], v128.and(onwards, allowing(openRails[first + 1])));
      widen(fanin[first + 1], v128.and(onwards, allowing(openRails[first])));
    } else {
      surveyWideGate(first, end, onwards);
    }
  }
  spend(pinCount >> 1);
}

/** A pin is barred where two inputs are in the way, or one that is not its own. */
function surveyWideGate(first: i32, end: i32, onwards: v128): void {
  let once = i32x4.splat(0);
  let twice = i32x4.splat(0);
  for (let pin = first; pin < end; pin++) {
    const inTheWay = v128.not(allowing(openRails[pin]));
    twice = v128.or(twice, v128.and(once, inTheWay));
    once = v128.or(once, inTheWay);
  }

  for (let pin = first; pin < end; pin++) {
    const barred = v128.or(twice, v128.and(once, allowing(openRails[pin])));
    widen(fanin[pin], v128.andnot(onwards, barred));
  }
}

function widen(net: i32, lanes: v128): void {
  v128.store(routes + VECTOR * net, v128.or(routesFrom(net), lanes));
}
