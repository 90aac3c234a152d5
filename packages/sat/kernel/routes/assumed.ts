// The graph that is walked, and the route through it whose literals are the solver's assumptions.
import { Ints, ints, withRoom } from "../arrays";
import { checkLiteral } from "../graph";
import { assume, depth, loadGates, refutedDepth, retractTo, search, UNSAT } from "../search";
import { value } from "../trail";

/** In place of the length of a refuted route: nothing is refuted. */
export const STANDS: i32 = i32.MAX_VALUE;

// As RouteGraph in src/routes.ts.
export let firstEdge = ints(0);
export let targets = ints(0);
export let isEnd = ints(0);
let firstLiteral = ints(0);
let literals = ints(0);

let edges = ints(0);
let height: i32 = 0;
/** Per number of edges, the solver's depth once they are assumed. */
let depthAfter = ints(1);

let read: i32 = 0;

function take(array: Ints, given: Ints, length: i32): Ints {
  const roomy = withRoom(array, length);
  for (let at = 0; at < length; at++) roomy[at] = given[read++];
  return roomy;
}

/** `given` holds the graph's arrays end to end, from `first` on. */
export function setGraph(given: Ints, first: i32, states: i32): void {
  read = first;
  firstEdge = take(firstEdge, given, states + 1);
  isEnd = take(isEnd, given, states);
  const edgeCount = firstEdge[states];
  targets = take(targets, given, edgeCount);
  firstLiteral = take(firstLiteral, given, edgeCount + 1);
  literals = take(literals, given, firstLiteral[edgeCount]);
  for (let at = 0; at < firstLiteral[edgeCount]; at++) checkLiteral(literals[at]);
  for (let edge = 0; edge < edgeCount; edge++) if (<u32>targets[edge] >= <u32>states) abort();

  edges = withRoom(edges, states);
  depthAfter = withRoom(depthAfter, states + 1);
  loadGates();
  keepEdges(0);
}

function keepEdges(count: i32): void {
  height = count;
  retractTo(depthAfter[count]);
}

/** False if a literal is false already. One that is true already follows from the others, and is left out. */
function assumeEdge(edge: i32): bool {
  const end = firstLiteral[edge + 1];
  for (let at = firstLiteral[edge]; at < end; at++) if (value[literals[at]] == -1) return false;
  for (let at = firstLiteral[edge]; at < end; at++) if (value[literals[at]] == 0) assume(literals[at]);

  edges[height++] = edge;
  depthAfter[height] = depth;
  return true;
}

/**
 * Assumes and propagates a route, of which the first `alike` edges are known to be those of the route before.
 * Returns how many of its edges already contradict each other, or STANDS.
 */
export function assumeRoute(route: Ints, first: i32, length: i32, alike: i32): i32 {
  let shared = min(alike, height);
  while (shared < min(length, height) && edges[shared] == route[first + shared]) shared++;
  keepEdges(shared);

  while (height < length) if (!assumeEdge(route[first + height])) return height + 1;
  return search(false, 0) == UNSAT ? refutedLength() : STANDS;
}

/** After UNSAT: how many edges of the assumed route contradict each other. */
export function refutedLength(): i32 {
  let length = height;
  while (length > 0 && depthAfter[length - 1] >= refutedDepth) length--;
  return length;
}
