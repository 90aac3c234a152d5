// The search for one fault: justification, with the clause learning and backjumping of a SAT solver. It is complete.
//
// The goals are joined into one literal, which is the first decision, so a learnt clause does not depend on the fault.
// Searches with no lane that follow one another keep their clauses: neighbours tend to fail for the same reasons.
// A search in a lane starts afresh, since the frozen values are folded into all that it builds and learns.
import { clearActivity, mostActive, prepareActivity, reconsider } from "./activity";
import { clearCubes, freeze, prepareCubes } from "./cubes";
import { and, enterLane, isFalse, Kind, nodeOf, roomUsed, TRUE } from "./graph";
import {
  clearJustifier,
  needed,
  neededCount,
  nextDecision,
  prepareJustifier,
  restoreJustifier,
  saveJustifier,
} from "./justify";
import { analyse, learnt, learntSize, prepareLearning } from "./learn";
import { spend } from "./memory";
import { forgetMiter, goalCount, goals, Manner, manner, poseFault } from "./miter";
import { prepareRoutes } from "./routes";
import {
  addClause,
  backtrack,
  BY_CLAUSE,
  clearTrail,
  decide,
  imply,
  level,
  levelEnd,
  prepareTrail,
  propagate,
  setLookahead,
  touch,
  trail,
  trailSize,
  WHOLE_CONES,
} from "./trail";
import { claimRoom, forgetCone, isOutOfRoom, prepareTwins, regainRoom } from "./twins";

/** As `Answer` in src/search/searcher.ts. */
const enum Answer {
  Found,
  Refuted,
  GaveUp,
}

const LOOKAHEAD: i32 = 4;
/** Justification alone settles most searches, and needs fewer inputs than an order by activity. */
const CONFLICTS_BEFORE_ACTIVITY: i32 = 8;
/** With every route spelt out, a block far from the fault spreads back to it by propagation alone. */
const CONFLICTS_BEFORE_WHOLE_CONES: i32 = 10;
const CONFLICTS_PER_RESTART: i32 = 50;
/** Past either of these, what earlier searches have left costs more than it saves. */
const MOST_KEPT_CONFLICTS: i32 = 2000;
const MOST_KEPT_ROOM: f32 = 0.1;
const TICKS_TO_START: i32 = 10;

/** The last search had no lane and ended well, so the next such one may build on it. */
let mayContinue = false;
let keptConflicts: i32 = 0;

export function prepareSearch(nodes: i32): void {
  prepareCubes();
  prepareRoutes();
  prepareTwins();
  prepareTrail(nodes);
  prepareActivity(nodes);
  prepareLearning(nodes);
  prepareJustifier(nodes);
}

/** Empties every lane, and forgets all earlier searches. */
export function startBlock(): void {
  clearTrail();
  clearCubes();
  forgetCone();
  mayContinue = false;
}

/** Seeks inputs that detect the fault together with the cube of the lane with this bit, or of none. */
export function search(fault: i32, lane: i32, how: Manner, mostConflicts: i32): Answer {
  const isCluttered = keptConflicts > MOST_KEPT_CONFLICTS || roomUsed() > MOST_KEPT_ROOM;
  if (lane != 0 || !mayContinue || isCluttered) startAfresh(lane);
  else if (level > 0) jumpTo(0);
  clearJustifier();
  // A guide leads to no conflict that looking ahead could spare.
  setLookahead(how == Manner.Guided ? 1 : LOOKAHEAD);
  spend(TICKS_TO_START);

  poseFault(fault, how);
  let answer = claimRoom(goalCount) ? solve(allGoals(), mostConflicts) : Answer.GaveUp;
  if (isOutOfRoom) answer = Answer.GaveUp;
  mayContinue = lane == 0 && answer != Answer.GaveUp;
  return answer;
}

/** After `Found`: adds the inputs to the cube of a lane. */
export function keep(lane: i32): void {
  for (let at = 0; at < neededCount; at++) {
    if (nodeOf(needed[at]).kind == Kind.Input) freeze(needed[at], lane);
  }
}

function startAfresh(lane: i32): void {
  clearTrail();
  clearActivity();
  enterLane(lane);
  forgetMiter();
  regainRoom();
  keptConflicts = 0;
}

function allGoals(): i32 {
  let all = TRUE;
  for (let at = 0; at < goalCount; at++) all = and(all, goals[at]);
  touch(nodeOf(all));
  return all;
}

function solve(goal: i32, mostConflicts: i32): Answer {
  let conflicts = 0;
  let restartAt = CONFLICTS_BEFORE_WHOLE_CONES;

  while (!isOutOfRoom) {
    if (!propagate()) {
      conflicts++;
      if (level == 0 || !learn()) break;
    } else if (level == 0) {
      if (isFalse(goal)) return Answer.Refuted;
      openLevel(goal);
    } else if (conflicts > mostConflicts) {
      break;
    } else if (conflicts >= restartAt && manner == Manner.Exact) {
      restartAt = conflicts + CONFLICTS_PER_RESTART + (conflicts >> 3);
      setLookahead(WHOLE_CONES);
      jumpTo(0);
    } else {
      let decision = conflicts > CONFLICTS_BEFORE_ACTIVITY && manner != Manner.Guided ? mostActive() : 0;
      if (decision == 0) decision = nextDecision();
      if (decision == 0) return Answer.Found;
      openLevel(decision);
    }
  }
  return Answer.GaveUp;
}

function openLevel(decision: i32): void {
  saveJustifier(level);
  decide(decision);
}

/** False if there is no room for the clause. */
function learn(): bool {
  keptConflicts++;
  jumpTo(analyse());
  if (learntSize == 1) {
    imply(learnt[0], TRUE, TRUE);
    return true;
  }

  const clause = addClause(learnt, learntSize);
  if (clause != 0) imply(learnt[0], clause, BY_CLAUSE);
  return clause != 0;
}

function jumpTo(kept: i32): void {
  for (let at = levelEnd(kept); at < trailSize; at++) reconsider(nodeOf(trail[at]));
  restoreJustifier(kept);
  backtrack(kept);
}
