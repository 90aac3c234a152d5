// Conflict-driven search under a stack of assumptions: decide a literal, propagate, and on a conflict learn a clause
// and jump back. Assumption `i` is the decision of level `i + 1`.
//
// A backjump stops at the last assumption that the conflict leaves standing, even where the learnt clause would
// allow more. Successive queries share most of their assumptions, and this keeps those propagated.
import { clearActivity, popMostActive, reserveActivity, restore } from "./activity";
import { DECIDED, learn, learnt, learntSize, reserveAnalysis } from "./analysis";
import { ints, List, withRoom } from "./arrays";
import { addGateClauses } from "./gate-clauses";
import { FALSE, variableCount } from "./graph";
import {
  ALL_JUSTIFIED,
  clearJustifier,
  need,
  nextDecision,
  reserveJustifier,
  restoreNeeds,
  saveNeeds,
} from "./justifier";
import {
  addLong,
  addShort,
  assign,
  clearTrail,
  forgetIdleClauses,
  IDLE,
  level,
  levelEnd,
  openLevel,
  phaseOf,
  propagate,
  reserveTrail,
  trail,
  trailSize,
  undoTo,
  value,
} from "./trail";
import { CONFLICTS_BEFORE_ACTIVITY, FIRST_RESTART, LEARNT_BETWEEN_CLEANUPS, RESTART_GROWTH } from "./tuning";

// As ANSWERS in src/solver.ts.
export const SAT: i32 = 0;
export const UNSAT: i32 = 1;
export const UNKNOWN: i32 = 2;

export let assumptions = ints(64);
export let depth: i32 = 0;
/** After UNSAT: this many assumptions, from the first on, already contradict each other. */
export let refutedDepth: i32 = 0;
/** The variables whose gates have their clauses. */
export let loaded: i32 = 1;

let usesActivity = false;
let isContradictory = false;
/** Asserted, but not yet assigned at level 0. */
const goals = new List();
/**
 * Learnt implications that were assigned above the level where they hold, in trail order. Each is the level
 * assigned, the level where it holds, the literal and its reason.
 */
let lifted = ints(80);
let liftedEnd: i32 = 0;
const LIFTED: i32 = 5;
let learntUntilCleanup = LEARNT_BETWEEN_CLEANUPS;

export function clearSearch(): void {
  clearTrail();
  clearJustifier();
  clearActivity();
  usesActivity = isContradictory = false;
  depth = liftedEnd = goals.length = 0;
  loaded = 1;
  learntUntilCleanup = LEARNT_BETWEEN_CLEANUPS;
}

/** Brings in the gates that the graph has gained. */
export function loadGates(): void {
  if (loaded == variableCount) return;
  reserveTrail(variableCount);
  reserveAnalysis(variableCount);
  reserveJustifier(variableCount);
  reserveActivity(variableCount);
  for (; loaded < variableCount; loaded++) addGateClauses(loaded);
}

export function assertLiteral(literal: i32): void {
  backtrack(0);
  goals.push(literal);
}

export function assume(literal: i32): void {
  backtrack(depth);
  if (depth == assumptions.length) assumptions = withRoom(assumptions, depth + 1);
  assumptions[depth++] = literal;
}

/** Drops assumptions, but leaves the trail to be read. The next call that needs it backtracks first. */
export function dropTo(target: i32): void {
  depth = min(target, depth);
}

export function retractTo(target: i32): void {
  dropTo(target);
  backtrack(depth);
}

export function backtrack(target: i32): void {
  if (target >= level) return;
  if (usesActivity) for (let at = levelEnd[target]; at < trailSize; at++) restore(trail[at] >> 1);
  undoTo(target);
  restoreNeeds(target);
  if (liftedEnd > 0 && lifted[liftedEnd - LIFTED] > target) lowerLifted();
}

/** Without `decides` it stops, with UNKNOWN, once the assumptions are propagated. */
export function search(decides: bool, conflictBudget: f64): i32 {
  if (loaded != variableCount) loadGates();
  backtrack(depth);
  const answer = isContradictory ? refute(0) : loop(decides, conflictBudget);
  if (usesActivity) clearActivity();
  usesActivity = false;
  return answer;
}

function loop(decides: bool, conflictBudget: f64): i32 {
  let conflicts = 0;
  let restartAt = FIRST_RESTART;
  while (true) {
    if (goals.length > 0 && !assignGoals()) return refute(0);
    if (!propagate()) {
      if (level == 0) return refute(0);
      if (++conflicts > CONFLICTS_BEFORE_ACTIVITY) usesActivity = true;
      learnFromConflict();
    } else if (learntUntilCleanup <= 0 && level == 0) {
      learntUntilCleanup = LEARNT_BETWEEN_CLEANUPS + (forgetIdleClauses() >> 1) + (conflicts >> 3);
    } else if (level < depth) {
      if (value[assumptions[level]] == -1) return refute(level + 1);
      decide(assumptions[level]);
    } else if (learntUntilCleanup <= 0) {
      backtrack(0);
    } else if (!decides || conflicts > conflictBudget) {
      return UNKNOWN;
    } else if (conflicts >= restartAt) {
      restartAt = restartAt * RESTART_GROWTH + FIRST_RESTART;
      backtrack(depth);
    } else {
      const active = usesActivity ? mostActive() : 0;
      const decision = active != 0 ? active : nextDecision(assumptions, depth);
      if (decision == ALL_JUSTIFIED) return SAT;
      decide(decision);
    }
  }
}

function refute(assumed: i32): i32 {
  refutedDepth = assumed;
  if (assumed == 0) isContradictory = true;
  return UNSAT;
}

function assignGoals(): bool {
  const count = goals.length;
  goals.length = 0;
  for (let at = 0; at < count; at++) {
    const goal = goals.items[at];
    if (value[goal] == -1) return false;
    if (value[goal] == 0) assign(goal, FALSE, FALSE);
    need(goal);
  }
  return true;
}

function decide(literal: i32): void {
  inline.always(saveNeeds());
  inline.always(openLevel());
  if (value[literal] == 0) inline.always(assign(literal, DECIDED, FALSE));
}

function mostActive(): i32 {
  for (let variable = popMostActive(); variable != 0; variable = popMostActive()) {
    if (value[2 * variable] == 0) return phaseOf(2 * variable);
  }
  return 0;
}

function learnFromConflict(): void {
  const jump = learn(usesActivity);
  backtrack(max(jump, min(depth, level - 1)));

  if (learntSize > 2) {
    learntUntilCleanup--;
    imply(jump, learnt[0], ~addLong(learnt, 0, learntSize, IDLE), FALSE);
    return;
  }
  const other = learntSize == 2 ? learnt[1] : FALSE;
  addShort(learnt[0], other, FALSE);
  imply(jump, learnt[0], other, FALSE);
}

/** Assigns again what backtracking took away although its reason still stands. */
function lowerLifted(): void {
  const end = liftedEnd;
  while (liftedEnd > 0 && lifted[liftedEnd - LIFTED] > level) liftedEnd -= LIFTED;
  for (let at = liftedEnd; at < end; at += LIFTED) {
    if (lifted[at + 1] <= level) imply(lifted[at + 1], lifted[at + 2], lifted[at + 3], lifted[at + 4]);
  }
}

function imply(holdsAt: i32, literal: i32, reasonA: i32, reasonB: i32): void {
  // A lowered implication can have made it false again. Propagating that one then finds the conflict.
  if (value[literal] != 0) return;
  assign(literal, reasonA, reasonB);
  if (holdsAt == level) return;

  const at = liftedEnd;
  liftedEnd += LIFTED;
  lifted = withRoom(lifted, liftedEnd);
  lifted[at] = level;
  lifted[at + 1] = holdsAt;
  lifted[at + 2] = literal;
  lifted[at + 3] = reasonA;
  lifted[at + 4] = reasonB;
}
