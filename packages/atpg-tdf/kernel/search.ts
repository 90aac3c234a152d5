// The search for one fault: justification, with the clause learning and backjumping of a SAT solver. It is complete.
//
// The goals are joined into one literal, which is the first decision, so a learnt clause does not depend on the fault.
// Searches with no lane that follow one another keep their clauses: neighbours tend to fail for the same reasons.
// A search in a lane starts afresh, since the frozen values are folded into all that it builds and learns.
import { clearActivity, mostActive, prepareActivity, reconsider } from "./activity";
import { freeze, loadCubes, prepareCubes } from "./cubes";
import {
  addConditions,
  clearDraft,
  confirmDraft,
  revertDraft,
  conditionCount,
  conditions,
  noteSolution,
  prepareDraft,
  solution,
  solutionSize,
} from "./draft";
import { and, ASSIGNED, enterLane, isFalse, isNegated, Kind, nodeOf, roomUsed, TRUE } from "./graph";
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
import { Ints, spend } from "./memory";
import { forgetMiter, goalCount, goals, Manner, manner, pose, poseFault } from "./miter";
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

/** The last search had no lane and left nothing broken, so the next such one may build on it. */
let mayContinue = false;
let keptConflicts: i32 = 0;
/** How many of the draft's conditions are assigned at level 0. */
let asserted: i32 = 0;

export function prepareSearch(nodes: i32): void {
  prepareCubes();
  prepareRoutes();
  prepareTwins();
  prepareDraft(nodes);
  prepareTrail(nodes);
  prepareActivity(nodes);
  prepareLearning(nodes);
  prepareJustifier(nodes);
}

/** Takes up cubes as `saveCubes` writes them, and forgets all earlier searches. */
export function startBlock(cubes: Ints): void {
  dropDraft();
  loadCubes(cubes);
  forgetCone();
}

/** Seeks a test of the fault on its own. There must be no draft. */
export function searchAlone(fault: i32, mostConflicts: i32): Answer {
  begin(0, Manner.Exact, 0);
  poseFault(fault);
  return finish(mostConflicts, false);
}

/** Extends the frozen cube of a lane to detect the fault too. There must be no draft. */
export function merge(fault: i32, lane: i32, mostConflicts: i32): bool {
  begin(lane, Manner.Quick, lane);
  poseFault(fault);
  const isFound = finish(mostConflicts, false) == Answer.Found;
  if (isFound) freezeInputs(lane);
  return isFound;
}

/** After `searchAlone` has found a test: starts a draft with its fault. */
export function draftFound(): void {
  setLookahead(LOOKAHEAD);
  extendDraft();
  confirmDraft();
}

/**
 * Adds a fault to the draft if it has a route whose conditions do not contradict the draft's by implication. Whether
 * they can all be justified together is left to `justifyDraft`. When guided, the route is one of the lane's guide.
 */
export function propose(fault: i32, guideLane: i32, mostConflicts: i32): bool {
  beginOnDraft(guideLane);
  poseFault(fault);
  const isFound = finish(mostConflicts, true) == Answer.Found;
  if (isFound) extendDraft();
  else if (level > 0) jumpTo(0);
  return isFound;
}

/** Seeks inputs for the whole draft. If it finds none, the faults proposed since it last did leave the draft. */
export function justifyDraft(guideLane: i32, mostConflicts: i32): bool {
  beginOnDraft(guideLane);
  const isFound = finish(mostConflicts, false) == Answer.Found;
  if (level > 0) jumpTo(0);

  if (isFound) confirmDraft();
  else revertDraft();
  // What was learnt may rest on conditions that are gone.
  if (!isFound) mayContinue = false;
  return isFound;
}

function beginOnDraft(guideLane: i32): void {
  if (guideLane != 0) begin(0, Manner.Guided, guideLane);
  else begin(0, Manner.Quick, ASSIGNED);
}

function extendDraft(): void {
  addConditions(goals, goalCount, needed, neededCount);
  if (level > 0) jumpTo(0);
  assertConditions();
}

/** Adds the inputs of the last successful search to the cube of a lane. */
export function freezeInputs(lane: i32): void {
  for (let at = 0; at < solutionSize; at++) {
    if (nodeOf(solution[at]).kind == Kind.Input) freeze(solution[at], lane);
  }
}

export function dropDraft(): void {
  clearDraft();
  clearTrail();
  mayContinue = false;
}

function begin(lane: i32, how: Manner, steering: i32): void {
  const isCluttered = keptConflicts > MOST_KEPT_CONFLICTS || roomUsed() > MOST_KEPT_ROOM;
  // Routes are spelt out differently in each manner.
  if (how != manner) forgetMiter();
  pose(how, steering);
  // A guide leads to no conflict that looking ahead could spare.
  setLookahead(how == Manner.Guided ? 1 : LOOKAHEAD);
  spend(TICKS_TO_START);

  if (lane != 0 || !mayContinue || isCluttered) {
    clearTrail();
    clearActivity();
    enterLane(lane);
    forgetMiter();
    regainRoom();
    keptConflicts = asserted = 0;
    mayContinue = lane == 0;
    if (conditionCount > 0 && how != Manner.Guided) preferSolution();
    assertConditions();
  } else if (level > 0) {
    jumpTo(0);
  }
}

/** A draft can take many conflicts to justify, so the search starts from the choices that last worked. */
function preferSolution(): void {
  for (let at = 0; at < solutionSize; at++) {
    const node = nodeOf(solution[at]);
    touch(node);
    node.phase = isNegated(solution[at]) ? -1 : 1;
  }
}

function assertConditions(): void {
  for (; asserted < conditionCount; asserted++) {
    touch(nodeOf(conditions[asserted]));
    imply(conditions[asserted], TRUE, TRUE);
  }
  propagate();
}

function finish(mostConflicts: i32, ownNodesOnly: bool): Answer {
  clearJustifier(ownNodesOnly);

  const answer = claimRoom(goalCount) ? solve(allGoals(), mostConflicts) : Answer.GaveUp;
  if (isOutOfRoom) {
    mayContinue = false;
    return Answer.GaveUp;
  }
  if (answer == Answer.Found && !ownNodesOnly) noteSolution(needed, neededCount);
  return answer;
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
      if (level > 0 && learn()) continue;
      mayContinue = false;
      break;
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
