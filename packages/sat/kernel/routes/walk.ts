// Depth first through the graph, so that the implications of a route are worked out once for all that continue it.
// Propagation refutes nearly every route that has no model, and does so early. The whole routes that are left go into
// a batch.
import { ints, List, withRoom } from "../arrays";
import { reply } from "../reply";
import { retractTo, search, UNSAT } from "../search";
import { spend, ticks } from "../trail";
import { BLIND_EDGES } from "../tuning";
import { assumeRoute, firstEdge, isEnd, refutedLength, setGraph, STANDS, targets } from "./assumed";
import { addToBatch, clearBatch, decideBatch, hard } from "./batch";
import { clearFound, finishFound, nodes } from "./found";
import { prepareLanes } from "./lanes";

// As in src/routes.ts.
const DONE: i32 = 0;
const SPENT: i32 = 1;
const GOING: i32 = 2;

/** Per level, the edge taken from there, and the range of those not yet tried. */
let route = ints(0);
let nextEdge = ints(0);
let endEdge = ints(0);
let level: i32 = 0;
let stateCount: i32 = 0;
/** The walk keeps to the first so many edges of `route`. */
let startLength: i32 = 0;
let conflictBudget: f64 = 0;
let blindEdges: i32 = 0;

/** `reply` holds so many literals of twins, and then the graph. */
export function beginRoutes(twins: i32, states: i32, conflicts: f64): void {
  setGraph(reply.items, twins, states);
  prepareLanes(reply.items, twins);
  clearFound(states);
  route = withRoom(route, states + 1);
  nextEdge = withRoom(nextEdge, states + 1);
  endEdge = withRoom(endEdge, states + 1);
  stateCount = states;
  conflictBudget = conflicts;
  clearBatch(conflicts);
  blindEdges = 0;
}

/** `reply` holds a route, whose continuations are to be walked. */
export function startWalk(length: i32): void {
  if (length >= stateCount) abort();
  for (let at = 0; at < length; at++) route[at] = reply.items[at];
  startLength = length;
  level = 0;
  enter(0);
}

function enter(state: i32): void {
  // The graph has a cycle, or the start is no route of it.
  if (level == stateCount) abort();
  if (level < startLength && (route[level] < firstEdge[state] || route[level] >= firstEdge[state + 1]))
    abort();

  nextEdge[level] = level < startLength ? route[level] : firstEdge[state];
  endEdge[level] = level < startLength ? route[level] + 1 : firstEdge[state + 1];
}

/** Leaves out all that continues the first so many edges of the route. */
function cut(length: i32): void {
  for (let at = length; at <= level; at++) nextEdge[at] = endEdge[at];
}

/** Walks on until the clock reads `until`. It returns after each batch, which lets the engine swap in optimised code. */
export function walkOn(until: f64): i32 {
  // How much of the route is known to be assumed.
  let alike = 0;
  while (true) {
    if (nextEdge[level] == endEdge[level]) {
      if (level == 0) return DONE;
      level--;
      continue;
    }
    // At least one edge past the start is taken, so that what is handed back is always smaller.
    if (level > startLength && ticks >= until) return SPENT;

    const edge = nextEdge[level]++;
    route[level] = edge;
    spend(1);
    let refuted = assumeRoute(route, 0, level + 1, min(alike, level));
    alike = level + 1;

    if (refuted == STANDS && isEnd[targets[edge]]) {
      blindEdges = 0;
      if (!addToBatch(route, level + 1)) continue;
      cut(decideBatch(route, level, false));
      return GOING;
    }
    if (refuted == STANDS && ++blindEdges >= BLIND_EDGES) {
      blindEdges = 0;
      if (search(true, conflictBudget) == UNSAT) refuted = refutedLength();
    }

    if (refuted != STANDS) {
      cut(refuted);
    } else {
      level++;
      enter(targets[edge]);
    }
  }
}

/** Decides the last batch, and returns the node of all the routes found. */
export function endRoutes(): i32 {
  cut(decideBatch(route, level, true));
  retractTo(0);
  return finishFound();
}

function replyWith(list: List): i32 {
  reply.length = 0;
  for (let at = 0; at < list.length; at++) reply.push(list.items[at]);
  return reply.length;
}

export function listFound(): i32 {
  return replyWith(nodes);
}

export function listHard(): i32 {
  return replyWith(hard);
}

/** After SPENT: the routes that the walk has not entered, in its order, each after its length. */
export function listUnwalked(): i32 {
  reply.length = 0;
  for (let last = level; last >= 0; last--) {
    for (let edge = nextEdge[last]; edge < endEdge[last]; edge++) {
      reply.push(last + 1);
      for (let at = 0; at < last; at++) reply.push(route[at]);
      reply.push(edge);
    }
  }
  return reply.length;
}
