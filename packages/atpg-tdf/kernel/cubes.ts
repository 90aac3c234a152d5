// Up to 31 cubes grow side by side, one in each lane. A cube is frozen: it only ever gains values. Each value is
// simulated forwards as it comes, so every node knows the lanes that decide it, and a search stops at such a node.
//
// A lane may also have a guide: a whole test whose values the search is to follow.
import { sourceInputs } from "./frames";
import {
  ASSIGNED,
  circuitEnd,
  followGuide,
  indexOf,
  Kind,
  lanesOf,
  NODE,
  nodeOf,
  not,
  setLanes,
  TRUE,
} from "./graph";
import { Bytes, Ints, ints, spend } from "./memory";
import { sourceCount } from "./netlist";

const X: u8 = 2;

/**
 * Per literal, from `consequenceStart` on, the rules that may fire when it becomes true. A rule is two literals:
 * if the first holds too, so does the second.
 */
let consequenceStart = changetype<Ints>(0);
let consequences = changetype<Ints>(0);
let pending = changetype<Ints>(0);

export function prepareCubes(): void {
  const literals = indexOf(circuitEnd);
  pending = ints(literals / 2);

  // The rules are counted first, and then filled in from the end of each list.
  consequenceStart = ints(literals + 1);
  listConsequences();
  for (let at = 0; at < literals; at++) consequenceStart[at + 1] += consequenceStart[at];
  consequences = ints(2 * consequenceStart[literals]);
  listConsequences();
}

function listConsequences(): void {
  for (let gate = TRUE + NODE; gate < circuitEnd; gate += NODE) {
    const node = nodeOf(gate);
    if (node.kind == Kind.Input) continue;
    listForOperand(gate, node.a, node.b);
    listForOperand(gate, node.b, node.a);
  }
}

function listForOperand(gate: i32, operand: i32, other: i32): void {
  if (nodeOf(gate).kind == Kind.And) {
    listRule(operand, other, gate);
    listRule(not(operand), TRUE, not(gate));
    return;
  }
  listRule(operand, other, not(gate));
  listRule(operand, not(other), gate);
  listRule(not(operand), other, gate);
  listRule(not(operand), not(other), not(gate));
}

function listRule(trigger: i32, condition: i32, result: i32): void {
  if (changetype<i32>(consequences) == 0) {
    consequenceStart[indexOf(trigger)]++;
    return;
  }
  const at = --consequenceStart[indexOf(trigger)];
  consequences[2 * at] = condition;
  consequences[2 * at + 1] = result;
}

/** Writes, per source and vector, the lanes in which it is 1 and those in which it is 0. */
export function saveCubes(words: Ints): void {
  for (let at = 0; at < 2 * sourceCount; at++) {
    const input = sourceInputs[at];
    words[2 * at] = input == 0 ? 0 : lanesOf(input) & ~ASSIGNED;
    words[2 * at + 1] = input == 0 ? 0 : lanesOf(not(input)) & ~ASSIGNED;
  }
}

/** The reverse, with all that follows from the values. No search may have assignments. */
export function loadCubes(words: Ints): void {
  for (let at = 0; at < 2 * sourceCount; at++) {
    const input = sourceInputs[at];
    if (input == 0) continue;
    setLanes(input, words[2 * at]);
    setLanes(not(input), words[2 * at + 1]);
  }

  for (let gate = TRUE + NODE; gate < circuitEnd; gate += NODE) {
    const node = nodeOf(gate);
    if (node.kind == Kind.Input) continue;
    const a = lanesOf(node.a);
    const b = lanesOf(node.b);
    const notA = lanesOf(not(node.a));
    const notB = lanesOf(not(node.b));
    node.holds = node.kind == Kind.And ? a & b : (a & notB) | (notA & b);
    node.holdsNot = node.kind == Kind.And ? notA | notB : (a & b) | (notA & notB);
  }
}

/** Adds an input's value to the cube of a lane, with all that follows from it. */
export function freeze(input: i32, lane: i32): void {
  let steps = 0;
  let count = 1;
  pending[0] = input;
  setLanes(input, lanesOf(input) | lane);

  while (count > 0) {
    const index = indexOf(pending[--count]);
    const first = consequenceStart[index];
    const end = consequenceStart[index + 1];
    steps += 1 + end - first;
    for (let at = first; at < end; at++) {
      const result = consequences[2 * at + 1];
      const gained = lanesOf(consequences[2 * at]) & ~lanesOf(result) & lane;
      // No branch depends on a value: they would be mispredicted half the time.
      setLanes(result, lanesOf(result) | gained);
      pending[count] = result;
      count += <i32>(gained != 0);
    }
  }
  spend(steps >> 2);
}

/** Writes one vector of a lane's cube, a byte per source. Values that the mode dictates are left as X. */
export function readCube(lane: i32, frame: i32, vector: Bytes): void {
  for (let source = 0; source < sourceCount; source++) {
    const input = sourceInputs[2 * source + frame];
    if (input == 0) vector[source] = X;
    else vector[source] = lanesOf(input) & lane ? 1 : lanesOf(not(input)) & lane ? 0 : X;
  }
}

/** Takes one vector of a lane's guide. `simulateGuides` must follow. */
export function writeGuide(lane: i32, frame: i32, vector: Bytes): void {
  for (let source = 0; source < sourceCount; source++) {
    const input = sourceInputs[2 * source + frame];
    if (input == 0) continue;
    const node = nodeOf(input);
    node.guide = (node.guide & ~lane) | (vector[source] == 1 ? lane : 0);
    node.guideNot = (node.guideNot & ~lane) | (vector[source] == 0 ? lane : 0);
  }
}

export function simulateGuides(): void {
  for (let gate = TRUE + NODE; gate < circuitEnd; gate += NODE) {
    if (nodeOf(gate).kind != Kind.Input) followGuide(nodeOf(gate));
  }
}

/** Makes the whole guide the cube of an empty lane. */
export function adoptGuide(lane: i32): void {
  for (let gate = TRUE + NODE; gate < circuitEnd; gate += NODE) {
    const node = nodeOf(gate);
    node.holds |= node.guide & lane;
    node.holdsNot |= node.guideNot & lane;
  }
}
