// Conflict analysis: the reasons are resolved back to the first unique implication point. Firm values and those of
// level 0 hold throughout the search, and drop out of the clause.
import { ageActivity, bump } from "./activity";
import { circuitEnd, lane, nodeOf, not, TRUE } from "./graph";
import { Ints, ints, spend } from "./memory";
import { BY_CLAUSE, Clause, conflict, isLasting, reasons, trail, trailSize } from "./trail";

/** The clause. Its first literal is the only one of the conflict's level, and its second is of the next highest. */
export let learnt = changetype<Ints>(0);
export let learntSize: i32 = 0;
/** How many literals of the conflict's level are still to be resolved. */
let unresolved: i32 = 0;
/** The negations of the lane's firm values that have dropped out. */
let assumed = changetype<Ints>(0);
let assumedCount: i32 = 0;
/** A clause that does not last took part, and the firm values that it rests on are not known any more. */
let hasHiddenGrounds = false;
let conflictLevel: i32 = 0;

export function prepareLearning(nodes: i32): void {
  learnt = ints(nodes + 1);
  assumed = ints(nodes);
}

/** The highest level among the causes of the conflict. A gate that is woken late can clash below the present one. */
export function levelOfConflict(): i32 {
  const first = reasons[2 * trailSize];
  const second = reasons[2 * trailSize + 1];
  let highest = nodeOf(conflict).level;
  if (second != BY_CLAUSE) return max(highest, max(nodeOf(first).level, nodeOf(second).level));

  const clause = changetype<Clause>(first);
  for (let index = 1; index < clause.size; index++)
    highest = max(highest, nodeOf(clause.literals[index]).level);
  return highest;
}

/** Derives the clause from a conflict above level 0, and returns the level at which it implies its first literal. */
export function analyse(): i32 {
  conflictLevel = levelOfConflict();
  learntSize = 1;
  unresolved = assumedCount = 0;
  hasHiddenGrounds = false;
  blame(not(conflict));
  blameReason(trailSize);

  let at = trailSize;
  while (true) {
    do at--;
    while (!nodeOf(trail[at]).isSeen);
    nodeOf(trail[at]).isSeen = false;
    if (--unresolved == 0) break;
    blameReason(at);
  }
  learnt[0] = not(trail[at]);
  spend(trailSize - at + learntSize);
  ageActivity();

  for (let index = 0; index < assumedCount; index++) nodeOf(assumed[index]).isSeen = false;
  let jump = 0;
  for (let index = 1; index < learntSize; index++) {
    const literal = learnt[index];
    nodeOf(literal).isSeen = false;
    if (nodeOf(literal).level <= jump) continue;
    jump = nodeOf(literal).level;
    learnt[index] = learnt[1];
    learnt[1] = literal;
  }
  return jump;
}

/**
 * Makes the clause hold in every lane and search, by putting back the firm values that it rests on. False if those are
 * not all known, or if it would then be too long or speak of the search's own nodes.
 */
export function generalise(most: i32): bool {
  if (hasHiddenGrounds || learntSize + assumedCount > most) return false;
  for (let at = 0; at < learntSize; at++) if (learnt[at] >= circuitEnd) return false;
  for (let at = 0; at < assumedCount; at++) if (assumed[at] >= circuitEnd) return false;
  for (let at = 0; at < assumedCount; at++) learnt[learntSize++] = assumed[at];
  // A clause needs two literals to watch.
  if (learntSize == 1) learnt[learntSize++] = not(TRUE);
  return true;
}

function blameReason(at: i32): void {
  if (reasons[2 * at + 1] != BY_CLAUSE) {
    blame(reasons[2 * at]);
    blame(reasons[2 * at + 1]);
    return;
  }
  if (lane != 0 && !isLasting(reasons[2 * at])) hasHiddenGrounds = true;
  // A clause keeps the literal that it implies in first place.
  const clause = changetype<Clause>(reasons[2 * at]);
  for (let index = 1; index < clause.size; index++) blame(not(clause.literals[index]));
}

function blame(cause: i32): void {
  const node = nodeOf(cause);
  if (node.isSeen || cause == TRUE || (node.level == 0 && lane == 0)) return;
  node.isSeen = true;
  if (node.level == 0) {
    assumed[assumedCount++] = not(cause);
    return;
  }
  bump(node);
  if (node.level == conflictLevel) unresolved++;
  else learnt[learntSize++] = not(cause);
}
