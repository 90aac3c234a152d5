// The graph that the search works on: two-input ANDs and XORs, with negation on the edges.
//
// A literal is the address of its node, plus 4 if it is negated. So what a node keeps per literal is one load away.
// The nodes of the fault-free circuit come first and stay. Those after them belong to the search in hand.
//
// Gates are simplified only in ways that hold in three-valued logic: `a AND NOT a` stays a gate. Inputs that justify
// a literal therefore also show its value to a simulator that knows nothing of the other inputs.
import { allocate } from "./memory";

export const enum Kind {
  Input,
  And,
  Xor,
  /** A fault's effect passes a gate and goes on to be observed. Becomes an AND when first true: see miter.ts. */
  Carry,
}

/** One cache line. The first eight fields are pairs, for the plain and the negated literal. */
@unmanaged
export class Node {
  /** A bit per lane in which the literal is firm (see firm.ts), and `ASSIGNED`. */
  holds: i32;
  holdsNot: i32;
  /** A bit per lane whose cube shows the literal to be true (see cubes.ts). */
  shown: i32;
  shownNot: i32;
  /** About how many inputs it takes to make the literal true: Goldstein's controllability. */
  cost: f32;
  costNot: f32;
  /** The first learnt clause that watches the literal. */
  watcher: i32;
  watcherNot: i32;

  a: i32;
  b: i32;
  /** The decision level of its assignment, and 0 if it has none. */
  level: i32;
  /** The first link to a linked node that reads this one. */
  readers: i32;
  activity: f32;
  /** Its place in the heap of active nodes, from 1. */
  heapAt: i32;

  kind: u8;
  /** How many levels of gates, from this one down, hear of the values of their operands. */
  linkedDepth: u8;
  isLinked: bool;
  /** The search in hand may have changed it. */
  isTouched: bool;
  isSeen: bool;
  isNeeded: bool;
  /** The last value that it had in this search: 1 for true, -1 for false, or 0. */
  phase: i8;
}

export const NODE: i32 = 64;
const NEGATED: i32 = 4;
const SHOWN: i32 = 8;
const COST: i32 = 16;
const WATCHER: i32 = 24;

/** The bit of `holds` that marks the search's own assignments. The other 31 are lanes. */
export const ASSIGNED: i32 = 1 << 31;
export const ALL_LANES: i32 = ~ASSIGNED;
/** Costs stop here, well short of overflow. */
export const HOPELESS: f32 = 1e30;
/** What it costs beyond that to go against a cube: as a factor, and at least. */
const REVERSAL_FACTOR: f32 = 8;
const LEAST_REVERSAL: f32 = 50;

export let TRUE: i32 = 0;
export let FALSE: i32 = 0;
/** The address of the next node to be made, and of the first that belongs to a search. */
export let nodesEnd: i32 = 0;
export let circuitEnd: i32 = 0;
let roomEnd: i32 = 0;

/** The bit of the lane whose cube the search extends, or 0 for a search on its own. */
export let lane: i32 = 0;

export function reserveNodes(count: i32): void {
  TRUE = nodesEnd = allocate(NODE * count);
  FALSE = not(TRUE);
  roomEnd = TRUE + NODE * count;
  const constant = nodeOf(add(Kind.Input, 0, 0, 0, HOPELESS));
  constant.holds = constant.shown = -1;
}

/** All nodes so far are the circuit's. */
export function sealCircuit(): void {
  circuitEnd = nodesEnd;
}

export function enterLane(bit: i32): void {
  lane = bit;
  nodesEnd = circuitEnd;
}

/** Searches have filled this share of their room. */
export function roomUsed(): f32 {
  return <f32>(nodesEnd - circuitEnd) / <f32>(roomEnd - circuitEnd);
}

export function hasRoomFor(nodes: i32): bool {
  return (roomEnd - nodesEnd) / NODE > nodes;
}

export function not(literal: i32): i32 {
  return literal ^ NEGATED;
}

export function isNegated(literal: i32): bool {
  return (literal & NEGATED) != 0;
}

export function nodeOf(literal: i32): Node {
  return changetype<Node>(literal & ~NEGATED);
}

export function literalOf(node: Node): i32 {
  return changetype<i32>(node);
}

/** Numbers the literals from 0. */
export function indexOf(literal: i32): i32 {
  return ((literal - TRUE) >> 5) | ((literal >> 2) & 1);
}

export function lanesOf(literal: i32): i32 {
  return load<i32>(literal);
}

export function setLanes(literal: i32, lanes: i32): void {
  store<i32>(literal, lanes);
}

export function costOf(literal: i32): f32 {
  return load<f32>(literal, COST);
}

export function reversalCost(cost: f32): f32 {
  return REVERSAL_FACTOR * cost + LEAST_REVERSAL;
}

/** The cost of a literal, given what the lane's cube shows. That of a search's own node has it counted in. */
export function priceOf(literal: i32): f32 {
  if (literal >= circuitEnd) return costOf(literal);
  if (isShown(literal)) return 0;
  return isShown(not(literal)) ? reversalCost(costOf(literal)) : costOf(literal);
}

export function shownIn(literal: i32): i32 {
  return load<i32>(literal, SHOWN);
}

export function setShown(literal: i32, lanes: i32): void {
  store<i32>(literal, lanes, SHOWN);
}

export function isShown(literal: i32): bool {
  return (shownIn(literal) & lane) != 0;
}

/** Where the list of the clauses that watch a literal begins. */
export function watchListOf(literal: i32): i32 {
  return literal + WATCHER;
}

export function isFirm(literal: i32): bool {
  return (lanesOf(literal) & lane) != 0;
}

/** Firm, or assigned by the search. */
export function isTrue(literal: i32): bool {
  return (lanesOf(literal) & (lane | ASSIGNED)) != 0;
}

/** The last value that its node had in this search made it true. */
export function wasTrue(literal: i32): bool {
  return nodeOf(literal).phase == (isNegated(literal) ? -1 : 1);
}

export function isFalse(literal: i32): bool {
  return isTrue(not(literal));
}

/** A constant in place of a literal whose value is firm. */
export function folded(literal: i32): i32 {
  if (isFirm(literal)) return TRUE;
  return isFirm(not(literal)) ? FALSE : literal;
}

export function add(kind: Kind, a: i32, b: i32, cost: f32, costNot: f32): i32 {
  const literal = nodesEnd;
  nodesEnd += NODE;
  for (let at = 0; at < NODE; at += 16) v128.store(literal + at, i32x4.splat(0));

  const node = nodeOf(literal);
  node.kind = <u8>kind;
  node.a = a;
  node.b = b;
  node.cost = min(cost, HOPELESS);
  node.costNot = min(costNot, HOPELESS);
  return literal;
}

export function input(): i32 {
  return add(Kind.Input, 0, 0, 1, 1);
}

export function and(first: i32, second: i32): i32 {
  const a = folded(first);
  const b = folded(second);
  if (a == FALSE || b == TRUE || a == b) return a;
  if (b == FALSE || a == TRUE) return b;

  const gate = add(Kind.And, a, b, priceOf(a) + priceOf(b), min(priceOf(not(a)), priceOf(not(b))));
  simulate(nodeOf(gate));
  return gate;
}

export function or(a: i32, b: i32): i32 {
  return not(and(not(a), not(b)));
}

export function xor(first: i32, second: i32): i32 {
  const a = folded(first);
  const b = folded(second);
  if (a == TRUE || a == FALSE) return a == TRUE ? not(b) : b;
  if (b == TRUE || b == FALSE) return b == TRUE ? not(a) : a;

  const differ = min(priceOf(a) + priceOf(not(b)), priceOf(not(a)) + priceOf(b));
  const agree = min(priceOf(a) + priceOf(b), priceOf(not(a)) + priceOf(not(b)));
  const gate = add(Kind.Xor, a, b, differ, agree);
  simulate(nodeOf(gate));
  return gate;
}

/** Works out a gate's values under all cubes from those of its operands. */
export function simulate(gate: Node): void {
  const a = shownIn(gate.a);
  const b = shownIn(gate.b);
  const notA = shownIn(not(gate.a));
  const notB = shownIn(not(gate.b));
  gate.shown = gate.kind == Kind.And ? a & b : (a & notB) | (notA & b);
  gate.shownNot = gate.kind == Kind.And ? notA | notB : (a & b) | (notA & notB);
}
