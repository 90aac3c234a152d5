// The ways in which a fault joins a lane: each is a search, and what the lane then keeps of it.
import { makeFirm, markFirm } from "./firm";
import { circuitEnd, isFalse, isNegated, Kind, nodeOf, not, setShown, shownIn } from "./graph";
import { needed, neededCount } from "./justify";
import { goalCount, goals, Manner } from "./miter";
import { adoptInputs, keepChanges, undoChanges } from "./repair";
import { Answer, repairs, search } from "./search";
import { level, levelEnd, trail, trailSize, trueSide } from "./trail";

/** As `Merged` in src/search/searcher.ts. */
const enum Merged {
  No,
  AsItWas,
  ByRepair,
}

/** Seeks a test of the fault on its own. */
export function searchAlone(fault: i32, mostConflicts: i32): Answer {
  return search(fault, 0, Manner.Exact, mostConflicts, 0);
}

/** Straight after `searchAlone` has found a test: those of the lanes whose cubes agree with it. */
export function lanesThatFit(among: i32): i32 {
  let lanes = among;
  for (let at = 0; at < neededCount && lanes != 0; at++) {
    if (needed[at] < circuitEnd) lanes &= ~shownIn(not(needed[at]));
  }
  return lanes;
}

/** Adds that test to the cube of a lane that it fits, but draws no consequences. */
export function addFound(bit: i32): void {
  showNeeded(bit);
  keepConditions(bit, false);
}

/** Changes the cube of a lane so that it detects this fault too, or else leaves it as it was. */
export function merge(fault: i32, bit: i32, mostConflicts: i32, mostRepairs: i32): Merged {
  if (search(fault, bit, Manner.Quick, mostConflicts, mostRepairs) != Answer.Found) {
    undoChanges(bit);
    keepLessons(bit);
    return Merged.No;
  }
  adoptInputs(needed, neededCount, bit);
  keepChanges();
  keepConditions(bit, true);
  return repairs > 0 ? Merged.ByRepair : Merged.AsItWas;
}

/** The same for a cube that is all firm, and that stays so. It draws no consequences, which makes it much cheaper. */
export function extend(fault: i32, bit: i32, mostConflicts: i32): Merged {
  if (search(fault, bit, Manner.Quick, mostConflicts, 0) != Answer.Found) {
    keepLessons(bit);
    return Merged.No;
  }
  showNeeded(bit);
  for (let at = 0; at < neededCount; at++) keepCondition(needed[at], bit, false);
  return Merged.AsItWas;
}

/** Marks as firm what it takes to detect a fault that the lane's cube detects already. It fails only for want of room. */
export function hold(fault: i32, bit: i32): bool {
  if (search(fault, bit, Manner.Guided, i32.MAX_VALUE, 0) != Answer.Found) return false;
  keepConditions(bit, false);
  return true;
}

/** What a failed search has learnt at level 0 follows from the lane's firm values, and spares other faults their turn. */
function keepLessons(bit: i32): void {
  const end = level > 0 ? levelEnd(0) : trailSize;
  for (let at = 0; at < end; at++) keepCondition(trail[at], bit, true);
}

function showNeeded(bit: i32): void {
  for (let at = 0; at < neededCount; at++) setShown(needed[at], shownIn(needed[at]) | bit);
}

/** The conditions are what the search needs of the circuit: its goals there, and the operands there of its own nodes. */
function keepConditions(bit: i32, spreads: bool): void {
  for (let at = 0; at < goalCount; at++) keepCondition(goals[at], bit, spreads);

  for (let at = 0; at < neededCount; at++) {
    const literal = needed[at];
    if (literal < circuitEnd) continue;
    const node = nodeOf(literal);
    if (node.kind == Kind.And && isNegated(literal)) {
      keepCondition(not(isFalse(node.a) && nodeOf(node.a).isNeeded ? node.a : node.b), bit, spreads);
    } else {
      keepCondition(trueSide(node.a), bit, spreads);
      keepCondition(trueSide(node.b), bit, spreads);
    }
  }
}

/** With `spreads`, all that it implies becomes firm at once too. */
function keepCondition(literal: i32, bit: i32, spreads: bool): void {
  if (literal >= circuitEnd) return;
  if (spreads) makeFirm(literal, bit);
  else markFirm(literal, bit);
}
