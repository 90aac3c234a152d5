// Picks decisions by working back from the goals, as the D-algorithm does.
//
// A true literal is needed if it is a goal or explains a needed gate. Once every needed gate is explained by needed or
// frozen operands, the needed inputs force the goals, whatever the other inputs are. They are all that the cube gains.
import { conditionCount, conditions } from "./draft";
import {
  circuitEnd,
  costOf,
  guideOf,
  isFalse,
  isFrozen,
  isNegated,
  Kind,
  nodeOf,
  not,
  TRUE,
  wasTrue,
} from "./graph";
import { Ints, ints, spend } from "./memory";
import { goalCount, goals, Manner, manner, steering } from "./miter";
import { trueSide } from "./trail";

/** The needed literals. Those before `explained` have their operands here too. */
export let needed = changetype<Ints>(0);
export let neededCount: i32 = 0;
let explained: i32 = 0;
let goalsTaken: i32 = 0;
/** Per level, those three counts when the next level began. */
let saved = changetype<Ints>(0);

let stopsAtCircuit = false;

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

/** With `ownNodesOnly`, what is needed of the fault-free circuit is left unjustified. */
export function clearJustifier(ownNodesOnly: bool): void {
  stopsAtCircuit = ownNodesOnly;
  while (neededCount > 0) nodeOf(needed[--neededCount]).isNeeded = false;
  explained = goalsTaken = 0;
}

export function saveJustifier(level: i32): void {
  saved[3 * level] = neededCount;
  saved[3 * level + 1] = explained;
  saved[3 * level + 2] = goalsTaken;
}

export function restoreJustifier(level: i32): void {
  while (neededCount > saved[3 * level]) nodeOf(needed[--neededCount]).isNeeded = false;
  explained = saved[3 * level + 1];
  goalsTaken = saved[3 * level + 2];
}

/** The literal to decide next, or 0 if all goals are justified. The trail must be fully propagated. */
export function nextDecision(): i32 {
  while (true) {
    for (; explained < neededCount; explained++) {
      const decision = explain(needed[explained]);
      if (decision != 0) return decision;
    }
    // The last goal is the route. It goes first, since its side inputs narrow the choices for the others.
    if (goalsTaken < goalCount) need(goals[goalCount - 1 - goalsTaken]);
    else if (goalsTaken < goalCount + conditionCount && !stopsAtCircuit)
      need(conditions[goalsTaken - goalCount]);
    else return 0;
    goalsTaken++;
  }
}

function need(literal: i32): void {
  const node = nodeOf(literal);
  if (node.isNeeded || literal == TRUE || isFrozen(literal)) return;
  node.isNeeded = true;
  needed[neededCount++] = literal;
}

/** Marks the operands that explain a literal, or returns the decision that this takes first. */
function explain(literal: i32): i32 {
  const node = nodeOf(literal);
  const a = node.a;
  const b = node.b;
  spend(1);
  if (node.kind == Kind.Input || (stopsAtCircuit && literal < circuitEnd)) return 0;

  if (node.kind == Kind.Xor) {
    if (trueSide(a) == 0) {
      const withA = isNegated(literal) ? b : not(b);
      return choose(a, costOf(a) + costOf(withA), not(a), costOf(not(a)) + costOf(not(withA)));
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
    return choose(not(a), costOf(not(a)), not(b), costOf(not(b)));
  }
  return 0;
}

function furtherCost(literal: i32): f32 {
  if (isFrozen(literal) || nodeOf(literal).isNeeded) return 0;
  return manner == Manner.Guided && (guideOf(literal) & steering) == 0 ? Infinity : costOf(literal);
}

function choose(first: i32, firstCost: f32, second: i32, secondCost: f32): i32 {
  if (manner == Manner.Guided && ((guideOf(first) ^ guideOf(second)) & steering) != 0) {
    return guideOf(first) & steering ? first : second;
  }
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
