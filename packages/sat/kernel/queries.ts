// What src/solver.ts asks of the search.
import { decisionsBehind } from "./analysis";
import { Ints } from "./arrays";
import {
  checkLiteral,
  clearGraph,
  FALSE,
  firstOperand,
  gateType,
  INPUT,
  operands,
  simulate,
  variableCount,
  XOR,
} from "./graph";
import { isNeeded, needed, neededCount } from "./justifier";
import { reply } from "./reply";
import { assume, assumptions, clearSearch, depth, loaded, loadGates, refutedDepth } from "./search";
import { addShort, ticks, trail, trailSize, value } from "./trail";

export function clear(): void {
  clearGraph();
  clearSearch();
}

export function countVariables(): i32 {
  return variableCount;
}

export function readTicks(): f64 {
  return ticks;
}

export function readDepth(): i32 {
  return depth;
}

export function readRefutedDepth(): i32 {
  return refutedDepth;
}

export function assumptionAt(index: i32): i32 {
  return assumptions[index];
}

export function assumeChecked(literal: i32): void {
  checkLiteral(literal);
  assume(literal);
}

export function addLemma(a: i32, b: i32): void {
  checkLiteral(a);
  checkLiteral(b);
  loadGates();
  addShort(a ^ 1, b, FALSE);
}

export function trailAt(): Ints {
  return trail;
}

export function readTrailSize(): i32 {
  return trailSize;
}

export function isImplied(literal: i32): bool {
  return <u32>literal < <u32>(2 * loaded) && value[literal] == 1;
}

export function isInModel(literal: i32): bool {
  return <u32>literal < <u32>(2 * loaded) && isNeeded[literal] == 1;
}

export function listNeeded(inputsOnly: bool): i32 {
  reply.length = 0;
  for (let at = 0; at < neededCount; at++) {
    const literal = needed[at];
    if (!inputsOnly || (literal > 1 && gateType[literal >> 1] == INPUT)) reply.push(literal);
  }
  return reply.length;
}

export function listFailed(): i32 {
  reply.length = 0;
  if (refutedDepth == 0) return 0;
  decisionsBehind(assumptions[refutedDepth - 1], reply);
  reply.push(assumptions[refutedDepth - 1]);
  return reply.length;
}

export function listOperands(variable: i32): i32 {
  reply.length = 0;
  for (let at = firstOperand[variable]; at < firstOperand[variable + 1]; at++) reply.push(operands[at]);
  return reply.length;
}

export function isXorGate(variable: i32): bool {
  return gateType[variable] == XOR;
}

/** `reply` holds a word per variable. */
export function simulateReply(): void {
  simulate(reply.items);
}
