// The draft of a cube. It does not hold inputs, but what its faults ask of the fault-free circuit: their sites, the side
// inputs on their routes, and what their twins read. Any inputs that justify these detect the faults. So a further fault
// can have an earlier one's conditions met in another way, which a frozen cube rules out.
import { circuitEnd, isTrue, nodeOf, not } from "./graph";
import { Ints, ints } from "./memory";

export let conditions = changetype<Ints>(0);
export let conditionCount: i32 = 0;
/** So many of them are known to hold together. */
let confirmedCount: i32 = 0;

/** The needed literals in the circuit, inputs included, of the last search that justified all that it needed. */
export let solution = changetype<Ints>(0);
export let solutionSize: i32 = 0;

export function prepareDraft(nodes: i32): void {
  conditions = ints(nodes);
  solution = ints(nodes);
}

export function clearDraft(): void {
  confirmedCount = 0;
  revertDraft();
}

export function confirmDraft(): void {
  confirmedCount = conditionCount;
}

/** Takes back the conditions that have come since `confirmDraft`. */
export function revertDraft(): void {
  while (conditionCount > confirmedCount) nodeOf(conditions[--conditionCount]).isCondition = false;
}

export function noteSolution(needed: Ints, count: i32): void {
  solutionSize = 0;
  for (let at = 0; at < count; at++) {
    if (needed[at] < circuitEnd) solution[solutionSize++] = needed[at];
  }
}

/** Adds what a successful search needs of the circuit: its goals there, and the operands there of its own nodes. */
export function addConditions(goals: Ints, goalCount: i32, needed: Ints, neededCount: i32): void {
  for (let at = 0; at < goalCount; at++) addCondition(goals[at]);
  for (let at = 0; at < neededCount; at++) {
    if (needed[at] < circuitEnd) continue;
    addCondition(nodeOf(needed[at]).a);
    addCondition(nodeOf(needed[at]).b);
  }
}

function addCondition(operand: i32): void {
  const node = nodeOf(operand);
  if (operand >= circuitEnd || !node.isNeeded || node.isCondition) return;
  node.isCondition = true;
  conditions[conditionCount++] = isTrue(operand) ? operand : not(operand);
}
