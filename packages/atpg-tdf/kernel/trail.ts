// The assignments of the search in hand, and their implications.
//
// A gate takes part only once it is linked to its operands, which happens when it, or a gate a few levels above it,
// first gets a value. So values spread backwards from the goals, and forwards only into gates that the search has come
// near. A search thus costs as much as the logic that it justifies, however large the cones are and however many gates
// read its nets. What is missed this way turns up as a conflict when the gate is reached.
import {
  ASSIGNED,
  circuitEnd,
  isFalse,
  isFirm,
  isNegated,
  isShown,
  isTrue,
  Kind,
  lanesOf,
  literalOf,
  NODE,
  Node,
  nodeOf,
  not,
  setLanes,
  TRUE,
  watchListOf,
} from "./graph";
import { allocate, Ints, ints, spend } from "./memory";
import { spellOut } from "./miter";

/** The true literals, oldest first. */
export let trail = changetype<Ints>(0);
export let trailSize: i32 = 0;
let propagated: i32 = 0;
/** Two numbers per place on the trail: the true literals that implied it, or a clause and `BY_CLAUSE`. */
export let reasons = changetype<Ints>(0);
export const BY_CLAUSE: i32 = 0;

export let level: i32 = 0;
/** Per level, the size of the trail when the next began. */
let levelEnds = changetype<Ints>(0);

/** After a conflict, a false literal. The reason that implies it stands just past the end of the trail. */
export let conflict: i32 = 0;

/** Pairs of a linked gate and the next link. Link 0 is none. */
let links = changetype<Ints>(0);
let linkCount: i32 = 1;
let touched = changetype<Ints>(0);
let touchedCount: i32 = 0;

/** As a lookahead: link all that the goals depend on, every route included, as a SAT solver would have it. */
export const WHOLE_CONES: i32 = 255;
let lookahead: i32 = 1;
let toLink = changetype<Ints>(0);

/** How many levels of gates are linked, from each one down that gets a value. */
export function setLookahead(levels: i32): void {
  lookahead = levels;
}

/** A learnt clause. It watches its first two literals, and stands in the list of each. */
@unmanaged
export class Clause {
  size: i32;
  nextOfFirst: i32;
  nextOfSecond: i32;

  get literals(): Ints {
    return changetype<Ints>(changetype<i32>(this) + offsetof<Clause>());
  }
}

const CLAUSE_BYTES: i32 = 1 << 24;
let clausesStart: i32 = 0;
let clausesEnd: i32 = 0;
/** The clauses that outlive their search lie before the others. */
const LASTING_BYTES: i32 = 1 << 22;
let lastingStart: i32 = 0;
let lastingEnd: i32 = 0;

export function prepareTrail(nodes: i32): void {
  trail = ints(nodes);
  reasons = ints(2 * nodes + 2);
  levelEnds = ints(nodes);
  links = ints(4 * nodes + 2);
  touched = ints(nodes);
  toLink = ints(nodes);
  lastingStart = lastingEnd = allocate(LASTING_BYTES);
  clausesStart = clausesEnd = allocate(CLAUSE_BYTES);
}

/** Leaves the circuit's nodes as if there had been no search, but for the lasting clauses. */
export function clearTrail(): void {
  unassignFrom(0);
  for (let at = 0; at < touchedCount; at++) {
    if (touched[at] >= circuitEnd) continue;
    const node = nodeOf(touched[at]);
    node.readers = node.heapAt = 0;
    if (clausesEnd != clausesStart) {
      keepLasting(touched[at]);
      keepLasting(not(touched[at]));
    }
    node.activity = 0;
    node.linkedDepth = node.phase = 0;
    node.isTouched = node.isLinked = false;
  }
  touchedCount = level = conflict = 0;
  linkCount = 1;
  clausesEnd = clausesStart;
}

/** The trail must be clear. */
export function forgetLasting(): void {
  for (let gate = TRUE; gate < circuitEnd; gate += NODE) nodeOf(gate).watcher = nodeOf(gate).watcherNot = 0;
  lastingEnd = lastingStart;
}

/** Takes the other clauses off a literal's list. */
function keepLasting(literal: i32): void {
  for (let slot = watchListOf(literal); load<i32>(slot) != 0;) {
    const address = load<i32>(slot);
    const isFirst = changetype<Clause>(address).literals[0] == literal;
    const next =
      address + <i32>(isFirst ? offsetof<Clause>("nextOfFirst") : offsetof<Clause>("nextOfSecond"));
    if (isLasting(address)) slot = next;
    else store<i32>(slot, load<i32>(next));
  }
}

export function isLasting(clause: i32): bool {
  return clause < clausesStart;
}

export function hasLastingRoom(size: i32): bool {
  return lastingEnd + <i32>offsetof<Clause>() + 4 * size <= lastingStart + LASTING_BYTES;
}

export function touch(node: Node): void {
  if (node.isTouched) return;
  node.isTouched = true;
  touched[touchedCount++] = literalOf(node);
}

export function decide(literal: i32): void {
  levelEnds[level++] = trailSize;
  imply(literal, TRUE, TRUE);
}

export function levelEnd(kept: i32): i32 {
  return levelEnds[kept];
}

export function backtrack(kept: i32): void {
  unassignFrom(levelEnds[kept]);
  level = kept;
  conflict = 0;
}

function unassignFrom(size: i32): void {
  for (let at = size; at < trailSize; at++) {
    const literal = trail[at];
    setLanes(literal, lanesOf(literal) & ~ASSIGNED);
    nodeOf(literal).level = 0;
    nodeOf(literal).phase = isNegated(literal) ? -1 : 1;
  }
  trailSize = propagated = size;
}

/** Makes a literal true for this reason, or notes the conflict. */
export function imply(literal: i32, first: i32, second: i32): void {
  if (isTrue(literal) || conflict != 0) return;
  reasons[2 * trailSize] = first;
  reasons[2 * trailSize + 1] = second;
  if (isFalse(literal)) {
    conflict = literal;
    return;
  }
  setLanes(literal, lanesOf(literal) | ASSIGNED);
  nodeOf(literal).level = level;
  trail[trailSize++] = literal;
}

/** False on a conflict. */
export function propagate(): bool {
  let steps = 0;
  while (propagated < trailSize && conflict == 0) {
    const literal = trail[propagated++];
    const node = nodeOf(literal);
    // A false carry asks for nothing.
    if (node.kind == Kind.Carry && !isNegated(literal)) spellOut(node);
    if ((node.kind == Kind.And || node.kind == Kind.Xor) && !isSettled(literal)) {
      if (<i32>node.linkedDepth < lookahead) linkCone(node);
      inspect(node);
    }

    for (let at = node.readers; at != 0; at = links[2 * at + 1], steps++) inspect(nodeOf(links[2 * at]));
    steps += 2 + visitWatchers(not(literal));
  }
  spend(steps);
  return conflict == 0;
}

/** The lane's cube shows it already, so the search need not look behind it. */
export function isSettled(literal: i32): bool {
  return literal < circuitEnd && isShown(literal);
}

/**
 * Draws the implications of a gate that `propagate` may have passed over, since it was firm or settled. They belong
 * to an earlier level, so a backjump can lose them again. True if there is anything to propagate.
 */
export function wake(gate: Node): bool {
  touch(gate);
  if (<i32>gate.linkedDepth < lookahead) linkCone(gate);
  inspect(gate);
  return propagated < trailSize || conflict != 0;
}

/** Links a gate that has a value, and those below it as far as the lookahead goes. */
function linkCone(root: Node): void {
  root.linkedDepth = <u8>lookahead;
  toLink[0] = literalOf(root);
  let count = 1;

  for (let next = 0; next < count; next++) {
    const gate = nodeOf(toLink[next]);
    if (gate.kind == Kind.Carry) spellOut(gate);
    if (!gate.isLinked) link(gate);

    const depth = lookahead == WHOLE_CONES ? WHOLE_CONES : <i32>gate.linkedDepth - 1;
    if (deepens(gate.a, depth)) toLink[count++] = gate.a;
    if (deepens(gate.b, depth)) toLink[count++] = gate.b;
  }
  spend(2 * count);
}

/** Whether an operand is to be linked to this depth, and is not yet. */
function deepens(operand: i32, depth: i32): bool {
  const node = nodeOf(operand);
  if (<i32>node.linkedDepth >= depth || node.kind == Kind.Input) return false;
  if (isFirm(operand) || isFirm(not(operand))) return false;
  // Spelling out a false carry could bring up a conflict that belongs to an earlier level.
  if (node.kind == Kind.Carry && (depth != WHOLE_CONES || isFalse(literalOf(node)))) return false;
  node.linkedDepth = <u8>depth;
  return true;
}

function link(gate: Node): void {
  gate.isLinked = true;
  addReader(nodeOf(gate.a), gate);
  addReader(nodeOf(gate.b), gate);
  inspect(gate);
}

function addReader(operand: Node, gate: Node): void {
  touch(operand);
  links[2 * linkCount] = literalOf(gate);
  links[2 * linkCount + 1] = operand.readers;
  operand.readers = linkCount++;
}

/** Draws what follows between a gate and its operands. */
function inspect(node: Node): void {
  const gate = literalOf(node);
  const a = node.a;
  const b = node.b;
  if (node.kind == Kind.Xor) {
    inspectXor(gate, a, b);
  } else if (isFalse(a)) {
    imply(not(gate), not(a), TRUE);
  } else if (isFalse(b)) {
    imply(not(gate), not(b), TRUE);
  } else if (isTrue(gate)) {
    imply(a, gate, TRUE);
    imply(b, gate, TRUE);
  } else if (isTrue(a) && isTrue(b)) {
    imply(gate, a, b);
  } else if (isFalse(gate)) {
    if (isTrue(a)) imply(not(b), not(gate), a);
    else if (isTrue(b)) imply(not(a), not(gate), b);
  }
}

/** Any two of the three give the third. */
function inspectXor(gate: i32, a: i32, b: i32): void {
  const trueGate = trueSide(gate);
  const trueA = trueSide(a);
  const trueB = trueSide(b);
  if (trueA != 0 && trueB != 0) imply((trueA == a) != (trueB == b) ? gate : not(gate), trueA, trueB);
  else if (trueGate != 0 && trueA != 0)
    imply((trueGate == gate) != (trueA == a) ? b : not(b), trueGate, trueA);
  else if (trueGate != 0 && trueB != 0)
    imply((trueGate == gate) != (trueB == b) ? a : not(a), trueGate, trueB);
}

/** The literal or its negation, whichever is true, or 0. */
export function trueSide(literal: i32): i32 {
  if (isTrue(literal)) return literal;
  return isFalse(literal) ? not(literal) : 0;
}

/** Keeps a clause, whose first two literals must be the last to have become false. Returns 0 if there is no room. */
export function addClause(literals: Ints, size: i32, lasts: bool): i32 {
  const address = lasts ? lastingEnd : clausesEnd;
  const end = address + <i32>offsetof<Clause>() + 4 * size;
  if (end > clausesStart + CLAUSE_BYTES) return 0;
  if (lasts) lastingEnd = end;
  else clausesEnd = end;

  const clause = changetype<Clause>(address);
  clause.size = size;
  for (let at = 0; at < size; at++) clause.literals[at] = literals[at];
  clause.nextOfFirst = watch(literals[0], address);
  clause.nextOfSecond = watch(literals[1], address);
  return address;
}

/** Puts the clause at the head of the literal's list, and returns the rest. */
function watch(literal: i32, clause: i32): i32 {
  const rest = load<i32>(watchListOf(literal));
  store<i32>(watchListOf(literal), clause);
  return rest;
}

/** Finds each clause that watches a false literal another, or else implies its last. Returns the steps taken. */
function visitWatchers(falsified: i32): i32 {
  let steps = 0;
  for (let slot = watchListOf(falsified); load<i32>(slot) != 0 && conflict == 0; steps++) {
    const address = load<i32>(slot);
    const clause = changetype<Clause>(address);
    const literals = clause.literals;
    if (literals[0] == falsified) swapWatches(clause);

    let spare = isTrue(literals[0]) ? clause.size : 2;
    while (spare < clause.size && isFalse(literals[spare])) spare++;
    if (spare < clause.size) {
      store<i32>(slot, clause.nextOfSecond);
      literals[1] = literals[spare];
      literals[spare] = falsified;
      clause.nextOfSecond = watch(literals[1], address);
    } else {
      touch(nodeOf(literals[0]));
      imply(literals[0], address, BY_CLAUSE);
      slot = address + <i32>offsetof<Clause>("nextOfSecond");
    }
  }
  return steps;
}

function swapWatches(clause: Clause): void {
  const first = clause.literals[0];
  clause.literals[0] = clause.literals[1];
  clause.literals[1] = first;
  const next = clause.nextOfFirst;
  clause.nextOfFirst = clause.nextOfSecond;
  clause.nextOfSecond = next;
}
