// The search for one fault: justification, with the clause learning and backjumping of a SAT solver. It is complete.
//
// The goals are joined into one literal, which is the first decision, so a learnt clause does not depend on the fault.
// Searches with no lane that follow one another keep their clauses: neighbours tend to fail for the same reasons.
// A search in a lane starts afresh, since the firm values are folded into all that it builds and learns.
// Only short clauses about the fault-free circuit last for the whole block, in every lane.
import { clearActivity, mostActive, prepareActivity, reconsider } from "./activity";
import { clearCubes, prepareCubes } from "./cubes";
import { prepareFirm } from "./firm";
import { and, circuitEnd, enterLane, isFalse, lane, NODE, nodeOf, roomUsed, TRUE } from "./graph";
import {
  clearJustifier,
  JUSTIFIED,
  needed,
  neededCount,
  nextDecision,
  prepareJustifier,
  PROPAGATE,
  restoreJustifier,
  saveJustifier,
} from "./justify";
import { analyse, generalise, learnt, learntSize, levelOfConflict, prepareLearning } from "./learn";
import { spend, ticks } from "./memory";
import { forgetMiter, goalCount, goals, Manner, manner, poseFault } from "./miter";
import { prepareProspects } from "./prospects";
import { adoptInputs, canRepair, countReversals, prepareRepairs } from "./repair";
import { prepareRoutes } from "./routes";
import { prepareRules } from "./rules";
import {
  addClause,
  forgetLasting,
  hasLastingRoom,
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
export const enum Answer {
  Found,
  Refuted,
  GaveUp,
}

/** In levels of gates. In a lane the cube has settled much of what a deeper look would find. */
const LOOKAHEAD_ALONE: i32 = 4;
const LOOKAHEAD_IN_LANE: i32 = 2;
/** Justification alone settles most searches, and needs fewer inputs than an order by activity. */
const CONFLICTS_BEFORE_ACTIVITY: i32 = 40;
const CONFLICTS_BEFORE_ACTIVITY_IN_LANE: i32 = 8;
/** With every route spelt out, a block far from the fault spreads back to it by propagation alone. */
const CONFLICTS_BEFORE_WHOLE_CONES: i32 = 4;
const CONFLICTS_PER_RESTART: i32 = 50;
/** Past either of these, what earlier searches have left costs more than it saves. */
const MOST_KEPT_CONFLICTS: i32 = 2000;
const MOST_KEPT_ROOM: f32 = 0.005;
/** After a refutation the next fault is a neighbour, and has more use for it. */
const MOST_KEPT_ROOM_AFTER_REFUTATION: f32 = 0.05;
/** The most literals of a clause that is kept for the whole block. */
const LONGEST_LASTING: i32 = 30;
const TICKS_TO_START: i32 = 10;

/** The last search had no lane and left nothing broken, so the next such one may build on it. */
let mayContinue = false;
let keptConflicts: i32 = 0;
/** How often the last search has changed its lane's cube. */
export let repairs: i32 = 0;
let wasRefuted = false;

export function prepareSearch(nodes: i32): void {
  prepareRules();
  prepareFirm();
  prepareCubes();
  prepareRepairs();
  prepareRoutes();
  prepareProspects();
  prepareTwins();
  prepareTrail(nodes);
  prepareActivity(nodes);
  prepareLearning(nodes);
  prepareJustifier(nodes);
}

/** Empties every lane, and forgets all earlier searches. */
export function startBlock(): void {
  clearTrail();
  mayContinue = wasRefuted = false;
  clearCubes();
  forgetLasting();
  forgetCone();
}

/** In the lane with this bit, or with 0 on its own. Afterwards the needed literals are those of the test found. */
export function search(fault: i32, bit: i32, how: Manner, mostConflicts: i32, mostRepairs: i32): Answer {
  const mostRoom = wasRefuted ? MOST_KEPT_ROOM_AFTER_REFUTATION : MOST_KEPT_ROOM;
  const isCluttered = keptConflicts > MOST_KEPT_CONFLICTS || roomUsed() > mostRoom;
  if (bit != 0 || !mayContinue || isCluttered) startAfresh(bit);
  else if (level > 0) jumpTo(0);
  clearJustifier();

  // A cube that detects the fault leads to no conflict that looking ahead could spare.
  setLookahead(how == Manner.Guided ? 1 : how == Manner.Quick ? LOOKAHEAD_IN_LANE : LOOKAHEAD_ALONE);
  spend(TICKS_TO_START);
  poseFault(fault, how);

  const answer = claimRoom(goalCount) ? solve(allGoals(), mostConflicts, mostRepairs) : Answer.GaveUp;
  if (isOutOfRoom) mayContinue = false;
  wasRefuted = answer == Answer.Refuted;
  return isOutOfRoom ? Answer.GaveUp : answer;
}

function startAfresh(bit: i32): void {
  clearTrail();
  clearJustifier();
  clearActivity();
  enterLane(bit);
  forgetMiter();
  regainRoom();
  keptConflicts = 0;
  mayContinue = bit == 0;
}

function allGoals(): i32 {
  let all = TRUE;
  for (let at = 0; at < goalCount; at++) all = and(all, goals[at]);
  touch(nodeOf(all));
  return all;
}

function solve(goal: i32, mostConflicts: i32, mostRepairs: i32): Answer {
  // Taking in the whole cones costs about a tick a node, so a search first spends as much without them.
  const lazyUntil = ticks + (circuitEnd - TRUE) / NODE;
  const beforeActivity = lane == 0 ? CONFLICTS_BEFORE_ACTIVITY : CONFLICTS_BEFORE_ACTIVITY_IN_LANE;
  let conflicts = 0;
  repairs = 0;
  let restartAt = CONFLICTS_BEFORE_WHOLE_CONES;

  while (!isOutOfRoom) {
    if (!propagate()) {
      conflicts++;
      if (levelOfConflict() > 0 && learn()) continue;
      mayContinue = false;
      break;
    } else if (level == 0) {
      if (isFalse(goal)) return Answer.Refuted;
      openLevel(goal);
    } else if (conflicts > mostConflicts) {
      break;
    } else if (conflicts >= restartAt && manner == Manner.Exact && ticks >= lazyUntil) {
      restartAt = conflicts + CONFLICTS_PER_RESTART + (conflicts >> 3);
      setLookahead(WHOLE_CONES);
      jumpTo(0);
    } else {
      let decision = conflicts > beforeActivity && manner != Manner.Guided ? mostActive() : 0;
      if (decision == 0) decision = nextDecision();

      if (decision == JUSTIFIED) {
        if (countReversals(needed, neededCount, lane) == 0) return Answer.Found;
        if (repairs++ == mostRepairs || !canRepair()) break;
        adoptInputs(needed, neededCount, lane);
        clearJustifier();
      } else if (decision != PROPAGATE) {
        openLevel(decision);
      }
    }
  }
  return Answer.GaveUp;
}

function openLevel(decision: i32): void {
  saveJustifier();
  decide(decision);
}

/** False if there is no room for the clause. */
function learn(): bool {
  keptConflicts++;
  jumpTo(analyse());
  const isLasting = hasLastingRoom(LONGEST_LASTING) && generalise(LONGEST_LASTING);
  if (learntSize == 1) {
    imply(learnt[0], TRUE, TRUE);
    return true;
  }

  const clause = addClause(learnt, learntSize, isLasting);
  if (clause != 0) imply(learnt[0], clause, BY_CLAUSE);
  return clause != 0;
}

function jumpTo(kept: i32): void {
  for (let at = levelEnd(kept); at < trailSize; at++) reconsider(nodeOf(trail[at]));
  backtrack(kept);
  restoreJustifier();
}
