// In which lanes a fault is worth a search, judged at a glance: by the values at its site and on the side inputs of its
// fanout-free region, and by the routes from there on.
import { after, before, isTransition } from "./frames";
import { costOf, lanesOf, not, reversalCost, shownIn } from "./graph";
import { Floats, floats, spend } from "./memory";
import { endpointOf, faninStart, firstPinOf, isParity, netOf, onlyReader, pinGate } from "./netlist";
import { lanesWith, openRails, Route, routeCost } from "./routes";

/** Per lane, while `cheapestLane` runs. */
let laneCost = changetype<Floats>(0);

export function prepareProspects(): void {
  laneCost = floats(32);
}

/** Those of the lanes in which the fault has this kind of route from its stem, and nothing on its way there is barred. */
export function promisingLanes(fault: i32, among: i32, route: Route): i32 {
  let net = netOf(fault);
  const stuck = 2 * net + (fault & 1);
  let lanes = among & lanesWith(net, route == Route.Open ? Route.Free : Route.Possible);
  if (lanes != 0) lanes &= ~barring(after[stuck ^ 1], route);
  if (lanes != 0 && isTransition) lanes &= ~barring(before[stuck], route);
  spend(1);

  for (let pin = firstPinOf(fault); pin >= 0 && lanes != 0; pin = onlyReader(net)) {
    net = pinGate[pin];
    lanes &= lanesWith(net, Route.Possible);
    if (isParity(net)) continue;
    for (let side = faninStart[net]; side < faninStart[net + 1]; side++) {
      if (side != pin) lanes &= ~barring(openRails[side], route);
    }
    spend(1);
  }
  return endpointOf(fault) < 0 ? lanes & lanesWith(net, route) : lanes;
}

function barring(literal: i32, route: Route): i32 {
  return lanesOf(not(literal)) | (route == Route.Possible ? 0 : shownIn(not(literal)));
}

/** The bit of the lane, among these, whose cube the fault seems to change the least. */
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
  if (endpointOf(fault) < 0)
    charge(routeCost[net], lanes & ~lanesWith(net, Route.Open), ~lanesWith(net, Route.Free));

  let best = ctz(lanes);
  for (let rest = lanes; rest != 0; rest &= rest - 1) {
    if (laneCost[ctz(rest)] < laneCost[best]) best = ctz(rest);
  }
  return 1 << best;
}

function chargeFor(literal: i32, lanes: i32): void {
  charge(costOf(literal), lanes & ~shownIn(literal), shownIn(not(literal)));
}

function charge(cost: f32, lanes: i32, reversed: i32): void {
  for (let rest = lanes & ~reversed; rest != 0; rest &= rest - 1) laneCost[ctz(rest)] += cost;
  for (let rest = lanes & reversed; rest != 0; rest &= rest - 1) laneCost[ctz(rest)] += reversalCost(cost);
  spend(1 + (popcnt(lanes) >> 3));
}
