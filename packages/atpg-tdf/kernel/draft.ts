// The draft of a cube. It does not hold inputs, but what its faults ask of the fault-free circuit: their sites, the side
// inputs on their routes, and what their twins read. Any inputs that justify these detect the faults. So a further fault
// can have an earlier one's conditions met in another way, which a frozen cube rules out.
import { circuitEnd, isTrue, Kind, nodeOf, not } from "./graph";
import { Ints, ints } from "./memory";

export let conditions = changetype<Ints>(0);
export let conditionCount: i32 = 0;
/** So many of them are known to hold together. */
let confirmedCount: i32 = 0;

/** The inputs of the last search that justified all that it needed. */
export let inputs = changetype<Ints>(0);
export let inputCount: i32 = 0;

export function prepareDraft(nodes: i32): void {
  conditions = ints(nodes);
  inputs = ints(nodes);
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

export function noteInputs(needed: Ints, count: i32): void {
  inputCount = 0;
  for (let at = 0; at < count; at++) {
    if (nodeOf(needed[at]).kind == Kind.Input) inputs[inputCount++] = needed[at];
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
