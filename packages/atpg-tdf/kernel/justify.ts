// Picks decisions by working back from the goals, as the D-algorithm does.
//
// A true literal is needed if it is a goal or explains a needed gate. Once every needed gate is explained by needed
// operands, or is shown by the lane's cube, the needed inputs and the cube force the goals.
import {
  circuitEnd,
  isFalse,
  isNegated,
  isShown,
  Kind,
  lane,
  nodeOf,
  not,
  priceOf,
  TRUE,
  wasTrue,
} from "./graph";
import { Ints, ints, spend } from "./memory";
import { goalCount, goals, Manner, manner } from "./miter";
import { owed, owedCount } from "./repair";
import { isSettled, level, trueSide, wake } from "./trail";

/** In place of a decision: all goals are justified, or there is something to propagate first. */
export const JUSTIFIED: i32 = 0;
export const PROPAGATE: i32 = 1;

/** The needed literals. Those before `explained` have their operands here too. */
export let needed = changetype<Ints>(0);
export let neededCount: i32 = 0;
let explained: i32 = 0;
let goalsTaken: i32 = 0;
/** Per level, those three counts when the next level began. Below `savedFrom` they are void. */
let saved = changetype<Ints>(0);
let savedFrom: i32 = 0;

let randomState: u32 = 1;
let noise: f32 = 0;

export function prepareJustifier(nodes: i32): void {
  needed = ints(nodes);
  saved = ints(3 * nodes);
}

/** Each cost counts up to `1 + spread` times, at random, so that tests differ in how they reach the same goal. */
export function setNoise(seed: u32, spread: f32): void {
  randomState = seed | 1;
  noise = spread;
}

/** Starts again from the goals, at the present level. */
export function clearJustifier(): void {
  while (neededCount > 0) nodeOf(needed[--neededCount]).isNeeded = false;
  explained = goalsTaken = 0;
  savedFrom = level;
}

export function saveJustifier(): void {
  saved[3 * level] = neededCount;
  saved[3 * level + 1] = explained;
  saved[3 * level + 2] = goalsTaken;
}

/** To be called after a backjump. */
export function restoreJustifier(): void {
  if (level < savedFrom) return clearJustifier();
  while (neededCount > saved[3 * level]) nodeOf(needed[--neededCount]).isNeeded = false;
  explained = saved[3 * level + 1];
  goalsTaken = saved[3 * level + 2];
}

/** The literal to decide next, `JUSTIFIED` or `PROPAGATE`. The trail must be fully propagated. */
export function nextDecision(): i32 {
  while (true) {
    for (; explained < neededCount; explained++) {
      const decision = explain(needed[explained]);
      if (decision != JUSTIFIED) return decision;
    }
    // The last goal is the route. It goes first, since its side inputs narrow the choices for the others.
    if (goalsTaken < goalCount) need(goals[goalCount - 1 - goalsTaken]);
    else if (goalsTaken < goalCount + owedCount) need(owed[goalsTaken - goalCount]);
    else return JUSTIFIED;
    goalsTaken++;
  }
}

function need(literal: i32): void {
  const node = nodeOf(literal);
  if (node.isNeeded || literal == TRUE) return;
  node.isNeeded = true;
  needed[neededCount++] = literal;
}

/** Marks the operands that explain a literal, or returns what this takes first. */
function explain(literal: i32): i32 {
  const node = nodeOf(literal);
  const a = node.a;
  const b = node.b;
  spend(1);
  if (node.kind == Kind.Input || isSettled(literal)) return JUSTIFIED;
  if (lane != 0 && literal < circuitEnd && wake(node)) return PROPAGATE;

  if (node.kind == Kind.Xor) {
    if (trueSide(a) == 0) {
      const withA = isNegated(literal) ? b : not(b);
      return choose(a, priceOf(a) + priceOf(withA), not(a), priceOf(not(a)) + priceOf(not(withA)));
    }
    need(trueSide(a));
    need(trueSide(b));
  } else if (!isNegated(literal)) {
    need(a);
    need(b);
  } else if (isFalse(a) && isFalse(b)) {
    need(furtherCost(not(a)) <= furtherCost(not(b)) ? not(a) : not(b));
  } else if (isFalse(a) || isFalse(b)) {
    need(isFalse(a) ? not(a) : not(b));
  } else {
    return choose(not(a), priceOf(not(a)), not(b), priceOf(not(b)));
  }
  return JUSTIFIED;
}

function furtherCost(literal: i32): f32 {
  if (nodeOf(literal).isNeeded) return 0;
  return manner == Manner.Guided && !isShown(literal) ? Infinity : priceOf(literal);
}

function choose(first: i32, firstCost: f32, second: i32, secondCost: f32): i32 {
  if (manner == Manner.Guided && isShown(first) != isShown(second)) return isShown(first) ? first : second;
  // After a backjump the choices are made as before, so that their conflicts do not come again.
  if (wasTrue(first) != wasTrue(second)) return wasTrue(first) ? first : second;
  return firstCost * jitter() <= secondCost * jitter() ? first : second;
}

/** Marsaglia's xorshift. */
function jitter(): f32 {
  randomState ^= randomState << 13;
  randomState ^= randomState >>> 17;
  randomState ^= randomState << 5;
  return 1 + (noise * <f32>(randomState >>> 16)) / 65536;
}
