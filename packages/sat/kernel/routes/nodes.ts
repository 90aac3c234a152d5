// The gates, laid out for the search in lanes: as ANDs of two literals, so that a pass over them never branches.
//
// A literal is an address. There it has three vectors of 128 lanes, and its negation has the three between them.
import { ints, List, withRoom, zero } from "../arrays";
import { firstOperand, gateType, INPUT, operands, variableCount, XOR } from "../graph";

/** XOR an address with this for the opposite literal. */
export const NEGATION: usize = 16;
/** The lanes in which this sweep would like the literal to be true. */
export const WANTED: usize = 0;
/** Those whose query implies it. */
export const REQUIRED: usize = 32;
/** Those in which it is true at present. */
export const HOLDS: usize = 64;
export const NODE_BYTES: usize = 96;

/** A step is the addresses of an AND's output and of its two operands. */
export const STEP_BYTES: usize = 12;
export let firstStep: usize = 0;
export let stepsEnd: usize = 0;
export let firstNode: usize = 0;
export let nodesEnd: usize = 0;
/** The addresses of the inputs. */
export const inputs = new List();

const steps = new List();
let storage = ints(0);
/** The solver's variables, and after them the parts of wide gates and XORs. */
let nodeCount: i32 = 0;

export function addressOf(literal: i32): usize {
  return firstNode + <usize>(literal >> 1) * NODE_BYTES + <usize>(literal & 1) * NEGATION;
}

/** Lays out the solver's gates, with every vector 0. */
export function layOutNodes(): void {
  nodeCount = variableCount;
  steps.length = inputs.length = 0;
  for (let variable = 1; variable < variableCount; variable++) {
    if (gateType[variable] == INPUT) inputs.push(2 * variable);
    else addGate(variable);
  }

  // One node more leaves room to align them, which NEGATION needs.
  const words = (nodeCount + 1) * <i32>(NODE_BYTES / 4);
  storage = withRoom(storage, words);
  zero(storage, 0, words);
  firstNode = (changetype<usize>(storage) + 31) & ~31;
  nodesEnd = addressOf(2 * nodeCount);

  toAddresses(steps);
  toAddresses(inputs);
  firstStep = changetype<usize>(steps.items);
  stepsEnd = firstStep + 4 * steps.length;
}

function toAddresses(literals: List): void {
  for (let at = 0; at < literals.length; at++) literals.items[at] = <i32>addressOf(literals.items[at]);
}

function addGate(gate: i32): void {
  const first = firstOperand[gate];
  const last = firstOperand[gate + 1] - 1;
  const a = operands[first];
  const b = operands[last];

  if (gateType[gate] == XOR) {
    const both = addStep(nodeCount++, a, b);
    const neither = addStep(nodeCount++, a ^ 1, b ^ 1);
    addStep(gate, both ^ 1, neither ^ 1);
    return;
  }

  const middle = (first + last + 1) >> 1;
  const lower = addTree(first, middle);
  addStep(gate, lower, addTree(middle, last + 1));
}

/** The AND of a range of operands. It is balanced, so that a random descent favours none of them. */
function addTree(from: i32, to: i32): i32 {
  if (to - from == 1) return operands[from];
  const middle = (from + to) >> 1;
  const lower = addTree(from, middle);
  const upper = addTree(middle, to);
  return addStep(nodeCount++, lower, upper);
}

function addStep(node: i32, a: i32, b: i32): i32 {
  steps.push(2 * node);
  steps.push(a);
  steps.push(b);
  return 2 * node;
}
