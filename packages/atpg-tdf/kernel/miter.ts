// What it takes to detect a fault, as goals for the search.
//
// Inside a fanout-free region there is one way to the stem, so its side inputs are goals. From the stem on, the effect
// must be carried from gate to gate until it is observed:
//
//     carry(gate) = passes(gate) AND (gate is observed OR carry(some reader of gate))
//
// A carry is spelt out only when the search makes it true, so only the routes that it tries cost anything. Where one
// input of a gate is affected, `passes` is the side inputs. Where the effect reconverges, it compares the gate with
// its twin. Both are exact.
import { after, before, isBinary, isTransition } from "./frames";
import {
  add,
  and,
  FALSE,
  HOPELESS,
  isFirm,
  Kind,
  isFalse,
  isShown,
  isTrue,
  lane,
  Node,
  nodeOf,
  not,
  or,
  priceOf,
  reversalCost,
  TRUE,
  xor,
} from "./graph";
import { Ints, ints, spend } from "./memory";
import {
  endpointOf,
  fanin,
  faninStart,
  fanout,
  fanoutStart,
  firstPinOf,
  isEndpointObserved,
  isObserved,
  isParity,
  netCount,
  netOf,
  onlyReader,
  openValue,
  pinCount,
  pinGate,
} from "./netlist";
import { lanesWith, Route, routeCost } from "./routes";
import { claimRoom, flipStem, isAffected, isInCone, twins } from "./twins";

export const enum Manner {
  /** Every route counts, so a refutation is a proof. */
  Exact,
  /** Routes that seem blocked are left out. */
  Quick,
  /** Only what the lane's cube shows is used. */
  Guided,
}

export let manner = Manner.Exact;
export let goals = changetype<Ints>(0);
export let goalCount: i32 = 0;

/** The rails that must be true in every test. */
let required = changetype<Ints>(0);
let requiredCount: i32 = 0;
/** The cubes will keep their X values, so even the side input of an XOR must be set. */
let keepsX = false;

/** Per gate, its carry, if `madeIn` has the present round. */
let carries = changetype<Ints>(0);
let madeIn = changetype<Ints>(0);
let round: i32 = 0;
let observedStem: i32 = -1;
let observed: i32 = 0;

export function prepareMiter(rails: Ints, count: i32, leavesX: bool): void {
  required = rails;
  requiredCount = count;
  keepsX = leavesX;
  goals = ints(pinCount + 2 * count + 4);
  carries = ints(netCount);
  madeIn = ints(netCount);
}

/** To be called when the nodes of the searches so far are given up. */
export function forgetMiter(): void {
  observedStem = -1;
}

function addGoal(literal: i32): void {
  if (literal != TRUE && !isFirm(literal)) goals[goalCount++] = literal;
}

/** Lists the goals of a fault. The last is the route from its stem. */
export function poseFault(fault: i32, how: Manner): void {
  manner = how;
  goalCount = 0;

  let net = netOf(fault);
  const stuck = 2 * net + (fault & 1);
  addGoal(after[stuck ^ 1]);
  if (isTransition) addGoal(before[stuck]);

  for (let pin = firstPinOf(fault); pin >= 0; pin = onlyReader(net)) {
    net = pinGate[pin];
    if (isAlwaysOpen(net)) continue;
    for (let side = faninStart[net]; side < faninStart[net + 1]; side++) {
      if (side != pin) addGoal(letsThrough(side));
    }
  }

  for (let at = 0; at < requiredCount; at++) {
    addGoal(after[required[at]]);
    if (isTransition) addGoal(before[required[at]]);
  }

  const endpoint = endpointOf(fault);
  if (endpoint < 0) addGoal(observation(net));
  else if (!isEndpointObserved[endpoint]) addGoal(FALSE);
}

/** The stem's change is observed. Faults of one region share this, and what the search has learnt of it. */
function observation(stem: i32): i32 {
  if (stem != observedStem) {
    round++;
    flipStem(stem);
    observedStem = stem;
    observed = goesOn(stem);
  }
  return observed;
}

/** An XOR with no unknown net before it asks nothing of its other inputs, however many they are. */
function isAlwaysOpen(gate: i32): bool {
  return isParity(gate) && !keepsX && isBinary(after, gate);
}

/** The condition on a side input for a change to pass its gate. */
function letsThrough(side: i32): i32 {
  const gate = pinGate[side];
  const net = fanin[side];
  if (!isParity(gate)) return after[2 * net + openValue(gate)];
  if (isBinary(after, net) && !keepsX) return TRUE;
  return claimRoom(1) ? or(after[2 * net], after[2 * net + 1]) : FALSE;
}

/** The effect, which has reached this net, goes on to be observed. */
function goesOn(net: i32): i32 {
  if (isObserved[net]) return TRUE;
  let some = FALSE;
  for (let at = fanoutStart[net]; at < fanoutStart[net + 1] && claimRoom(2); at++) {
    some = or(some, carryThrough(fanout[at]));
  }
  return some;
}

/** The carry of a pin's gate. Until it is spelt out, its first operand is the pin. */
function carryThrough(pin: i32): i32 {
  const gate = pinGate[pin];
  spend(1);
  if (madeIn[gate] == round) return carries[gate];
  if (routeCost[gate] == Infinity) return FALSE;
  if (manner == Manner.Quick && !hasRoute(gate, Route.Possible)) return FALSE;

  let cost = costOnwards(gate);
  for (let side = faninStart[gate]; side < faninStart[gate + 1] && !isParity(gate); side++) {
    const open = after[2 * fanin[side] + openValue(gate)];
    if (side == pin || isFirm(open)) continue;
    const isShut = isFirm(not(open)) || (manner == Manner.Guided && !isShown(open));
    if (isShut && !isInCone(fanin[side])) return FALSE;
    cost += isShut || isFalse(open) ? HOPELESS : isTrue(open) ? 0 : priceOf(open);
  }

  const carry = add(Kind.Carry, pin, 0, cost, 0);
  nodeOf(carry).shown = -1;
  madeIn[gate] = round;
  return (carries[gate] = carry);
}

function hasRoute(net: i32, route: Route): bool {
  return (lanesWith(net, route) & lane) != 0;
}

/** About what it takes to carry the effect from this net to an observed one. */
function costOnwards(net: i32): f32 {
  if (manner == Manner.Exact) return routeCost[net];
  if (hasRoute(net, Route.Open)) return 0;
  if (manner == Manner.Guided) return HOPELESS;
  return hasRoute(net, Route.Free) ? routeCost[net] : reversalCost(routeCost[net]);
}

/** Turns a carry into the AND that defines it. */
export function spellOut(carry: Node): void {
  const pin = carry.a;
  let condition = passes(pin);
  if (manner == Manner.Guided && !isShown(condition)) condition = FALSE;

  carry.kind = <u8>Kind.And;
  carry.a = condition;
  carry.b = condition == FALSE ? FALSE : goesOn(pinGate[pin]);
}

/** The gate's output differs from its twin, given that the net on this pin does. */
function passes(pin: i32): i32 {
  const gate = pinGate[pin];
  const first = faninStart[gate];
  const end = faninStart[gate + 1];
  for (let side = first; side < end; side++) {
    if (side != pin && isAffected(fanin[side])) return differs(gate);
  }

  let all = TRUE;
  for (let side = first; side < end && claimRoom(2); side++) {
    if (side != pin) all = and(all, letsThrough(side));
  }
  return all;
}

function differs(net: i32): i32 {
  if (!isAffected(net) || !claimRoom(3)) return FALSE;
  if (isBinary(after, net) && isBinary(twins, net)) return xor(after[2 * net + 1], twins[2 * net + 1]);
  return or(and(after[2 * net], twins[2 * net + 1]), and(after[2 * net + 1], twins[2 * net]));
}
