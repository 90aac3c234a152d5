// Conflict analysis. From the clause that failed, it follows the reasons back until one literal of the current level
// is left (the first unique implication point). The result is a clause that forbids the same mistake anywhere else.
import { bump, decay } from "./activity";
import { ints, List, withRoom } from "./arrays";
import { clauses, conflict, HEADER, IDLE, level, levelOf, reasonOf, trail, trailSize, USED } from "./trail";

/** As a reason: the literal was decided or assumed. No long clause has this offset. */
export const DECIDED: i32 = i32.MIN_VALUE;

/** The learnt clause: the literal that it asserts, then the false literal of the highest level. */
export let learnt = ints(2);
export let learntSize: i32 = 0;

let seen = new StaticArray<u8>(1);
let marked = ints(1);
let markedCount: i32 = 0;

export function reserveAnalysis(variables: i32): void {
  learnt = withRoom(learnt, variables + 1);
  seen = withRoom(seen, variables);
  marked = withRoom(marked, variables);
}

/** Derives `learnt` from the trail's conflict, and returns the level at which it becomes unit. */
export function learn(bumps: bool): i32 {
  const jump = shorten(resolve());
  if (bumps) {
    for (let at = 0; at < markedCount; at++) bump(marked[at] >> 1);
    decay();
  }
  unmark();
  return jump;
}

/** Appends the decisions that imply the given false literal, as the literals that were decided. */
export function decisionsBehind(falseLiteral: i32, decisions: List): void {
  mark(falseLiteral);
  for (let at = 0; at < markedCount; at++) {
    const literal = marked[at];
    if (reasonOf(literal, 0) == DECIDED) decisions.push(literal ^ 1);
    else markClause(reasonOf(literal, 0), reasonOf(literal, 1));
  }
  unmark();
}

/** Fills `learnt`, and returns its size. */
function resolve(): i32 {
  markClause(conflict[0], conflict[1]);
  mark(conflict[2]);

  let size = 1;
  let open = 0;
  let sorted = 0;
  let at = trailSize;
  do {
    for (; sorted < markedCount; sorted++) {
      if (levelOf(marked[sorted]) == level) open++;
      else learnt[size++] = marked[sorted];
    }
    do at--;
    while (!seen[trail[at] >> 1]);
    if (--open > 0) markClause(reasonOf(trail[at], 0), reasonOf(trail[at], 1));
  } while (open > 0);

  learnt[0] = trail[at] ^ 1;
  return size;
}

/** Drops the literals that the others imply, and returns the highest level of those left. */
function shorten(size: i32): i32 {
  learntSize = 1;
  let jump = 0;
  for (let at = 1; at < size; at++) {
    const literal = learnt[at];
    if (isImpliedByTheRest(literal)) continue;
    learnt[learntSize++] = literal;
    if (levelOf(literal) <= jump) continue;

    jump = levelOf(literal);
    learnt[learntSize - 1] = learnt[1];
    learnt[1] = literal;
  }
  return jump;
}

function mark(falseLiteral: i32): void {
  if (isCovered(falseLiteral)) return;
  seen[falseLiteral >> 1] = 1;
  marked[markedCount++] = falseLiteral;
}

/** The true literal of a long reason needs no exception: its variable is marked already. */
function markClause(a: i32, b: i32): void {
  if (a >= 0) {
    inline.always(mark(a));
    inline.always(mark(b));
    return;
  }
  if (clauses[~a + 1] == IDLE) clauses[~a + 1] = USED;
  for (let at = ~a + HEADER, end = at + clauses[~a]; at < end; at++) inline.always(mark(clauses[at]));
}

function isImpliedByTheRest(literal: i32): bool {
  const a = reasonOf(literal, 0);
  if (a == DECIDED) return false;
  if (a >= 0) return isCovered(a) && isCovered(reasonOf(literal, 1));
  for (let at = ~a + HEADER, end = at + clauses[~a]; at < end; at++) {
    if (!isCovered(clauses[at])) return false;
  }
  return true;
}

function isCovered(literal: i32): bool {
  return seen[literal >> 1] == 1 || levelOf(literal) == 0;
}

function unmark(): void {
  while (markedCount > 0) seen[marked[--markedCount] >> 1] = 0;
}
