// Picks decisions by working back from the goals, as the D-algorithm does.
//
// A true literal is *needed* if it is a goal or explains a needed gate's value. Once every needed gate is explained
// by needed operands, the needed inputs alone force the goals. So the search can stop there, and no variable outside
// the goals' cones is ever decided.
import { Ints, ints, withRoom } from "./arrays";
import { cost, firstOperand, gateType, INPUT, operands, XOR } from "./graph";
import { level, phaseOf, value } from "./trail";

export const ALL_JUSTIFIED: i32 = -1;

/** The needed literals. Those before `explained` have their operands here too. */
export let needed = ints(1);
export let neededCount: i32 = 0;
/** Per literal. */
export let isNeeded = new StaticArray<u8>(2);

let explained: i32 = 0;
let goalsTaken: i32 = 0;
/** Per level, `neededCount`, `explained` and `goalsTaken` when the next level began. */
let saved = ints(128);

export function reserveJustifier(variables: i32): void {
  needed = withRoom(needed, variables);
  isNeeded = withRoom(isNeeded, 2 * variables);
}

export function clearJustifier(): void {
  truncate(0);
  explained = goalsTaken = 0;
}

export function need(literal: i32): void {
  if (isNeeded[literal]) return;
  isNeeded[literal] = 1;
  needed[neededCount++] = literal;
}

/** To be called before the trail opens a level. */
export function saveNeeds(): void {
  const at = 3 * level;
  if (at + 3 > saved.length) saved = withRoom(saved, at + 3);
  saved[at] = neededCount;
  saved[at + 1] = explained;
  saved[at + 2] = goalsTaken;
}

export function restoreNeeds(target: i32): void {
  truncate(saved[3 * target]);
  explained = saved[3 * target + 1];
  goalsTaken = saved[3 * target + 2];
}

/**
 * The literal to decide next, or `ALL_JUSTIFIED`. The goals must be true, and the trail fully propagated.
 * Each goal is finished before the next is begun, so that a conflict seldom undoes the work on other cones.
 */
export function nextDecision(goals: Ints, count: i32): i32 {
  let decision = explain();
  while (decision == ALL_JUSTIFIED && goalsTaken != count) {
    need(goals[goalsTaken++]);
    decision = explain();
  }
  return decision;
}

function explain(): i32 {
  for (; explained < neededCount; explained++) {
    const literal = needed[explained];
    const gate = literal >> 1;
    if (gateType[gate] == INPUT) continue;
    const first = firstOperand[gate];
    const end = firstOperand[gate + 1];

    if (gateType[gate] != XOR && (literal & 1) == 1) {
      const falsifier = bestFalsifier(first, end);
      if (value[falsifier] == 0) return falsifier;
      inline.always(need(falsifier));
      continue;
    }

    for (let at = first; at < end; at++) {
      const operand = operands[at];
      if (value[operand] == 0) return phaseOf(operand) != 0 ? phaseOf(operand) : operand;
      inline.always(need(value[operand] == 1 ? operand : operand ^ 1));
    }
  }
  return ALL_JUSTIFIED;
}

/**
 * One false operand explains a false AND. Best is one that is needed anyway, then one that is false, then one that
 * was false last time, which tends to avoid the conflicts of earlier queries. Among equals, the cheapest.
 */
function bestFalsifier(first: i32, end: i32): i32 {
  let best = 0;
  let bestRank = 0;
  for (let at = first; at < end; at++) {
    const falsifier = operands[at] ^ 1;
    if (value[falsifier] == -1) continue;
    const rank = value[falsifier] == 1 ? 3 + isNeeded[falsifier] : phaseOf(falsifier) == falsifier ? 2 : 1;
    if (rank < bestRank || (rank == bestRank && cost[falsifier] >= cost[best])) continue;
    best = falsifier;
    bestRank = rank;
  }
  return best;
}

function truncate(count: i32): void {
  for (let at = count; at < neededCount; at++) isNeeded[needed[at]] = 0;
  neededCount = count;
}
