// Conflict analysis: the reasons are resolved back to the first unique implication point. Frozen values and those of
// level 0 hold throughout the search, and drop out of the clause.
import { ageActivity, bump } from "./activity";
import { nodeOf, not } from "./graph";
import { Ints, ints, spend } from "./memory";
import { BY_CLAUSE, Clause, conflict, level, reasons, trail, trailSize } from "./trail";

/** The clause. Its first literal is the only one of the conflict's level, and its second is of the next highest. */
export let learnt = changetype<Ints>(0);
export let learntSize: i32 = 0;
/** How many literals of the conflict's level are still to be resolved. */
let unresolved: i32 = 0;

export function prepareLearning(nodes: i32): void {
  learnt = ints(nodes);
}

/** Derives the clause, and returns the level at which it implies its first literal. */
export function analyse(): i32 {
  learntSize = 1;
  unresolved = 0;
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

function blameReason(at: i32): void {
  if (reasons[2 * at + 1] != BY_CLAUSE) {
    blame(reasons[2 * at]);
    blame(reasons[2 * at + 1]);
    return;
  }
  // A clause keeps the literal that it implies in first place.
  const clause = changetype<Clause>(reasons[2 * at]);
  for (let index = 1; index < clause.size; index++) blame(not(clause.literals[index]));
}

function blame(cause: i32): void {
  const node = nodeOf(cause);
  if (node.level == 0 || node.isSeen) return;
  node.isSeen = true;
  bump(node);
  if (node.level == level) unresolved++;
  else learnt[learntSize++] = not(cause);
}
