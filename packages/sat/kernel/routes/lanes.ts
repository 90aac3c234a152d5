// Seeks models of 128 queries at once, one in each bit of a vector, by local search.
//
// Each lane holds a whole input vector, and the literals that its query implies. A sweep has two passes:
// 1. Backtrace, from the outputs to the inputs. An AND that is wanted true wants both operands true. One that is
//    wanted false wants one operand false, by preference one that already is. Where a net is wanted both ways, what the
//    query implies wins, and otherwise a coin decides. The inputs then take the values that are wanted of them.
// 2. Simulation. A lane in which every implied literal holds has a model, whatever the backtrace believed.
//
// This proves no query unsatisfiable. But a sweep of all the lanes costs about as much as one search.
import { Ints, ints, List, withRoom } from "../arrays";
import { checkLiteral, gateType, INPUT } from "../graph";
import { keepTrail, spend, trail, trailKept, trailSize } from "../trail";
import { TICKS_PER_STEP } from "../tuning";
import {
  addressOf,
  firstNode,
  firstStep,
  HOLDS,
  inputs,
  layOutNodes,
  NEGATION,
  NODE_BYTES,
  nodesEnd,
  REQUIRED,
  STEP_BYTES,
  stepsEnd,
  WANTED,
} from "./nodes";

const COINS: i32 = 256;

/** Addresses of inputs, two by two. The second copies the first, in the lanes that imply nothing else for it. */
const twins = new List();
/** The literals that the free lanes require: the trail, as it was when a lane was last filled. */
const copied = new List();

/** Random vectors. */
const coins = ints(4 * COINS);
let randomState: u32 = 1;
for (let at = 0; at < coins.length; at++) coins[at] = draw();

/** Marsaglia's xorshift. */
function draw(): u32 {
  randomState ^= randomState << 13;
  randomState ^= randomState >> 17;
  randomState ^= randomState << 5;
  return randomState;
}

function coin(index: u32): v128 {
  return v128.load(changetype<usize>(coins) + ((index & (COINS - 1)) << 4));
}

/** Starts with random inputs in every lane, which are the same every time. */
export function prepareLanes(twinLiterals: Ints, count: i32): void {
  layOutNodes();
  copied.length = twins.length = 0;
  for (let at = 0; at < count; at++) {
    checkLiteral(twinLiterals[at]);
    twins.push(<i32>addressOf(twinLiterals[at] & ~1));
  }

  randomState = 1;
  for (let at = 0; at < inputs.length; at++) setNode(inputs.items[at], v128.xor(coin(draw()), coin(draw())));
}

/**
 * Makes the free lanes require what is on the trail. All of them do, so that the next call, with one lane fewer, has
 * only to change the few literals in which the next query differs.
 */
export function requireTrail(free: v128): void {
  const kept = min(copied.length, trailKept);
  if (trailSize > copied.items.length) copied.items = withRoom(copied.items, trailSize);
  const literals = copied.items;

  for (let at = kept, end = copied.length; at < end; at++) inline.always(toggleRequired(literals[at], free));
  for (let at = kept, end = trailSize; at < end; at++) {
    literals[at] = trail[at];
    inline.always(toggleRequired(literals[at], free));
  }
  copied.length = trailSize;
  keepTrail();
}

function toggleRequired(literal: i32, lanes: v128): void {
  const address = inline.always(addressOf(literal));
  v128.store(address, v128.xor(v128.load(address, REQUIRED), lanes), REQUIRED);
}

/** Frees all other lanes. They keep their inputs, which are a good start for the next query. */
export function keepLanes(kept: v128): void {
  for (let node = firstNode, end = nodesEnd; node < end; node += NODE_BYTES) {
    v128.store(node, v128.and(kept, v128.load(node, REQUIRED)), REQUIRED);
    v128.store(node, v128.and(kept, v128.load(node, REQUIRED + NEGATION)), REQUIRED + NEGATION);
  }
  copied.length = 0;
}

/** After a search has found a model: gives these lanes its inputs, to go on from there. */
export function adoptModel(lanes: v128): void {
  for (let at = 0; at < trailSize; at++) {
    const literal = trail[at];
    if (gateType[literal >> 1] != INPUT) continue;
    const input = addressOf(literal & ~1);
    const isTrue = i32x4.splat((literal & 1) - 1);
    v128.store(input, v128.bitselect(isTrue, v128.load(input, HOLDS), lanes), HOLDS);
  }
}

function setNode(node: usize, isTrue: v128): void {
  v128.store(node, isTrue, HOLDS);
  v128.store(node, v128.not(isTrue), HOLDS + NEGATION);
}

/** Also resets the node's wishes to its requirements, for the next backtrace. Returns the lanes that it fails. */
function settleNode(node: usize, isTrue: v128): v128 {
  const mustBe = v128.load(node, REQUIRED);
  const mustNot = v128.load(node, REQUIRED + NEGATION);
  inline.always(setNode(node, isTrue));
  v128.store(node, mustBe, WANTED);
  v128.store(node, mustNot, WANTED + NEGATION);
  return v128.bitselect(mustNot, mustBe, isTrue);
}

function settleInput(input: usize, proposed: v128): void {
  const isTrue = v128.andnot(
    v128.or(proposed, v128.load(input, REQUIRED)),
    v128.load(input, REQUIRED + NEGATION),
  );
  inline.always(settleNode(input, isTrue));
}

/** Returns the lanes that have no model yet. */
export function simulateLanes(): v128 {
  for (let at = 0; at < inputs.length; at++) {
    const input = <usize>inputs.items[at];
    inline.always(settleInput(input, v128.load(input, HOLDS)));
  }
  for (let at = 0; at + 1 < twins.length; at += 2) {
    const first = <usize>twins.items[at];
    const second = <usize>twins.items[at + 1];
    inline.always(settleInput(second, v128.load(first, HOLDS)));
  }

  let failing = i32x4.splat(0);
  for (let step = firstStep, end = stepsEnd; step < end; step += STEP_BYTES) {
    const isTrue = v128.and(v128.load(load<usize>(step, 4), HOLDS), v128.load(load<usize>(step, 8), HOLDS));
    failing = v128.or(failing, inline.always(settleNode(load<usize>(step), isTrue)));
  }
  return failing;
}

function want(literal: usize, lanes: v128): void {
  v128.store(literal, v128.or(v128.load(literal, WANTED), lanes), WANTED);
}

/** The lanes that want the literal, and do not require its negation. */
function wishesFor(literal: usize): v128 {
  return v128.andnot(v128.load(literal, WANTED), v128.load(literal ^ NEGATION, REQUIRED));
}

/** Where only one of two reasons holds, it decides for the first operand or against it. Elsewhere the choice stays. */
function choose(forFirst: v128, forSecond: v128, choice: v128): v128 {
  return v128.or(v128.andnot(forFirst, forSecond), v128.andnot(choice, v128.andnot(forSecond, forFirst)));
}

export function backtraceLanes(): void {
  // Two walks over the coins, at a random distance, so that no two sweeps toss alike.
  let toss = draw();
  let otherToss = draw();
  const stride = draw() | 1;

  for (let step = stepsEnd, first = firstStep; step > first; toss++, otherToss += stride) {
    step -= STEP_BYTES;
    const out = load<usize>(step);
    const a = load<usize>(step, 4);
    const b = load<usize>(step, 8);
    const notA = a ^ NEGATION;
    const notB = b ^ NEGATION;

    const wantsFalse = inline.always(wishesFor(out ^ NEGATION));
    const toTrue = v128.andnot(inline.always(wishesFor(out)), v128.and(wantsFalse, coin(toss)));
    const toFalse = v128.andnot(wantsFalse, toTrue);

    // Which operand is to be false, from the weakest reason to the strongest.
    let isA = coin(otherToss);
    isA = inline.always(choose(v128.load(b, WANTED), v128.load(a, WANTED), isA));
    isA = inline.always(choose(v128.load(notA, WANTED), v128.load(notB, WANTED), isA));
    isA = inline.always(choose(v128.load(notA, HOLDS), v128.load(notB, HOLDS), isA));

    inline.always(want(a, toTrue));
    inline.always(want(b, toTrue));
    inline.always(want(notA, v128.and(toFalse, isA)));
    inline.always(want(notB, v128.andnot(toFalse, isA)));
  }

  setInputs(toss);
  spend(TICKS_PER_STEP * <f64>((stepsEnd - firstStep) / STEP_BYTES));
}

function setInputs(toss: u32): void {
  for (let at = 0; at + 1 < twins.length; at += 2) {
    const first = <usize>twins.items[at];
    const second = <usize>twins.items[at + 1];
    inline.always(want(first, v128.load(second, WANTED)));
    inline.always(want(first ^ NEGATION, v128.load(second ^ NEGATION, WANTED)));
  }

  for (let at = 0; at < inputs.length; at++) {
    const input = <usize>inputs.items[at];
    const wantsTrue = v128.load(input, WANTED);
    const wantsFalse = v128.load(input, WANTED + NEGATION);
    const otherwise = v128.bitselect(coin(toss + at), v128.load(input, HOLDS), wantsTrue);
    v128.store(input, inline.always(choose(wantsTrue, wantsFalse, otherwise)), HOLDS);
  }
}
