// Whole routes that propagation has not refuted wait here for their verdict, each in a lane.
//
// Once all lanes are taken, they are swept until enough are free again. A route that has had its share of sweeps
// goes to the search, which alone can refute it. Routes leave the queue in the order in which they came.
import { Ints, ints, List, withRoom } from "../arrays";
import { SAT, search, UNKNOWN, UNSAT } from "../search";
import { FEWEST_LANES_SWEPT, MOST_LANES_KEPT, ROUNDS_PER_ROUTE, SWEEPS_PER_ROUND } from "../tuning";
import { assumeRoute, refutedLength, STANDS } from "./assumed";
import { addFound } from "./found";
import { adoptModel, backtraceLanes, keepLanes, requireTrail, simulateLanes } from "./lanes";

const LANES: i32 = 128;

// An entry of the queue: its lane or its verdict, the round in which it came, its length, and its edges.
const STATE: i32 = 0;
const ROUND: i32 = 1;
const LENGTH: i32 = 2;
const EDGES: i32 = 3;
const FOUND: i32 = -1;
const NOT_FOUND: i32 = -2;

/** The routes on which the search gave up, each after its length. */
export const hard = new List();

let queue = ints(0);
let head: i32 = 0;
let tail: i32 = 0;
/** Per lane that is taken, where its entry starts. */
const entryIn = ints(LANES);
let taken = i32x4.splat(0);
let round: i32 = 0;
let conflictBudget: f64 = 0;

function only(lane: i32): v128 {
  const bit = (<i64>1) << lane;
  return lane < 64 ? i64x2(bit, 0) : i64x2(0, bit);
}

function countOf(lanes: v128): i32 {
  return <i32>(popcnt(i64x2.extract_lane(lanes, 0)) + popcnt(i64x2.extract_lane(lanes, 1)));
}

function firstOf(lanes: v128): i32 {
  const low = i64x2.extract_lane(lanes, 0);
  return <i32>(low != 0 ? ctz(low) : 64 + ctz(i64x2.extract_lane(lanes, 1)));
}

export function clearBatch(conflicts: f64): void {
  head = tail = round = hard.length = 0;
  taken = i32x4.splat(0);
  conflictBudget = conflicts;
}

/** Adds the route that is assumed and propagated. True if that took the last lane. */
export function addToBatch(route: Ints, length: i32): bool {
  const lane = firstOf(v128.not(taken));
  requireTrail(v128.not(taken));
  taken = v128.or(taken, only(lane));

  const entry = tail;
  tail += EDGES + length;
  if (tail > queue.length) queue = withRoom(queue, tail);
  const entries = queue;
  entries[entry + STATE] = lane;
  entries[entry + ROUND] = round;
  entries[entry + LENGTH] = length;
  for (let at = 0; at < length; at++) entries[entry + EDGES + at] = route[at];
  entryIn[lane] = entry;

  return !v128.any_true(v128.not(taken));
}

/**
 * Frees some lanes, or all if no more routes will come. The walk is at the given route: the result is how many of its
 * edges were found to contradict each other on the way, or STANDS.
 */
export function decideBatch(walked: Ints, walkedLength: i32, isLast: bool): i32 {
  let refutedOfWalked = STANDS;
  closeSolved();

  do {
    for (let sweep = 0; sweep < SWEEPS_PER_ROUND && v128.any_true(taken); sweep++) {
      backtraceLanes();
      closeSolved();
    }
    round++;

    for (; head < tail; head = after(head)) {
      if (queue[head + STATE] >= 0) {
        const isWorthSweeping =
          round - queue[head + ROUND] < ROUNDS_PER_ROUTE &&
          countOf(taken) >= (isLast ? FEWEST_LANES_SWEPT : 0);
        if (isWorthSweeping) break;
        const refuted = searchHead();
        if (refuted <= walkedLength && startsAsHead(walked, 0, refuted))
          refutedOfWalked = min(refutedOfWalked, refuted);
      }
      if (queue[head + STATE] == FOUND) addFound(queue, head + EDGES, queue[head + LENGTH]);
    }
  } while (countOf(taken) > (isLast ? 0 : MOST_LANES_KEPT));

  if (2 * head >= tail) compactQueue();
  keepLanes(taken);
  return refutedOfWalked;
}

function after(entry: i32): i32 {
  return entry + EDGES + queue[entry + LENGTH];
}

function close(lane: i32, verdict: i32): void {
  queue[entryIn[lane] + STATE] = verdict;
  taken = v128.andnot(taken, only(lane));
}

function closeSolved(): void {
  for (
    let solved = v128.andnot(taken, simulateLanes());
    v128.any_true(solved);
    solved = v128.and(solved, taken)
  ) {
    close(firstOf(solved), FOUND);
  }
}

function startsAsHead(route: Ints, first: i32, length: i32): bool {
  for (let at = length - 1; at >= 0; at--) if (route[first + at] != queue[head + EDGES + at]) return false;
  return true;
}

/** Puts the oldest route to the search. Returns how many of its edges contradict each other, or STANDS. */
function searchHead(): i32 {
  let refuted = assumeRoute(queue, head + EDGES, queue[head + LENGTH], 0);
  const answer = refuted == STANDS ? search(true, conflictBudget) : UNSAT;
  close(queue[head + STATE], answer == SAT ? FOUND : NOT_FOUND);

  if (answer == UNKNOWN) for (let at = head + LENGTH; at < after(head); at++) hard.push(queue[at]);
  if (answer == SAT) {
    // Where the lanes find nothing by themselves, as in a multiplier, one model often serves many neighbours.
    adoptModel(taken);
    closeSolved();
  }
  if (answer != UNSAT) return STANDS;

  // The routes that fall with it stand right behind it.
  if (refuted == STANDS) refuted = refutedLength();
  for (let entry = after(head); entry < tail; entry = after(entry)) {
    if (queue[entry + LENGTH] < refuted || !startsAsHead(queue, entry + EDGES, refuted)) break;
    if (queue[entry + STATE] >= 0) close(queue[entry + STATE], NOT_FOUND);
  }
  return refuted;
}

function compactQueue(): void {
  memory.copy(changetype<usize>(queue), changetype<usize>(queue) + 4 * head, 4 * (tail - head));
  for (let lane = 0; lane < LANES; lane++) entryIn[lane] -= head;
  tail -= head;
  head = 0;
}
