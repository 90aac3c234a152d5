// What the faults of a lane ask of the fault-free circuit: their sites, the side inputs on their routes, and what their
// twins read. These conditions, and all that they imply forwards and backwards, are firm. Any cube that shows the firm
// values detects the faults, so a further fault may have them met in another way.
import {
  ALL_LANES,
  circuitEnd,
  indexOf,
  Kind,
  lanesOf,
  NODE,
  nodeOf,
  not,
  setLanes,
  shownIn,
  TRUE,
} from "./graph";
import { Ints, ints, spend } from "./memory";
import { rules, ruleStart } from "./rules";

let pending = changetype<Ints>(0);
let count: i32 = 0;

export function prepareFirm(): void {
  pending = ints(indexOf(circuitEnd) / 2 + 1);
}

/** The condition must hold wherever the lane's cube does. So then does all that follows, and nothing can clash. */
export function makeFirm(condition: i32, lane: i32): void {
  let steps = 0;
  gain(condition, lane);

  while (count > 0) {
    const literal = pending[--count];
    implyOperands(literal, lane);

    const first = ruleStart[indexOf(literal)];
    const end = ruleStart[indexOf(literal) + 1];
    for (let at = first; at < end; at++) {
      const other = rules[2 * at];
      const result = rules[2 * at + 1];
      gain(result, lanesOf(other) & lane);
      gain(not(other), lanesOf(not(result)) & lane);
    }
    steps += 2 + end - first;
  }
  spend(steps >> 1);
}

/** For many conditions at once: only marks one. `spreadFirm` must follow for the marks to be of much use. */
export function markFirm(condition: i32, lane: i32): void {
  setLanes(condition, lanesOf(condition) | lane);
}

/** Draws most of what the firm values imply, in all lanes, by one sweep backwards and one forwards. */
export function spreadFirm(): void {
  for (let gate = circuitEnd - NODE; gate > TRUE; gate -= NODE) {
    implyOperands(gate, ALL_LANES);
    // The sweep comes to them by itself.
    count = 0;
  }

  for (let gate = TRUE + NODE; gate < circuitEnd; gate += NODE) {
    const node = nodeOf(gate);
    if (node.kind == Kind.Input) continue;
    const a = lanesOf(node.a) & ALL_LANES;
    const b = lanesOf(node.b) & ALL_LANES;
    const notA = lanesOf(not(node.a)) & ALL_LANES;
    const notB = lanesOf(not(node.b)) & ALL_LANES;
    node.holds |= node.kind == Kind.And ? a & b : (a & notB) | (notA & b);
    node.holdsNot |= node.kind == Kind.And ? notA | notB : (a & b) | (notA & notB);
  }
  spend(indexOf(circuitEnd) >> 2);
}

function implyOperands(literal: i32, lane: i32): void {
  const gate = nodeOf(literal);
  if (gate.kind == Kind.Input) return;
  const a = gate.a;
  const b = gate.b;
  const whenTrue = gate.holds & lane;
  const whenFalse = gate.holdsNot & lane;

  if (gate.kind == Kind.And) {
    gain(a, whenTrue);
    gain(b, whenTrue);
    gain(not(a), whenFalse & lanesOf(b));
    gain(not(b), whenFalse & lanesOf(a));
  } else {
    gain(a, (whenTrue & lanesOf(not(b))) | (whenFalse & lanesOf(b)));
    gain(b, (whenTrue & lanesOf(not(a))) | (whenFalse & lanesOf(a)));
    gain(not(a), (whenTrue & lanesOf(b)) | (whenFalse & lanesOf(not(b))));
    gain(not(b), (whenTrue & lanesOf(a)) | (whenFalse & lanesOf(not(a))));
  }
}

/** `lane` may be 0. No branch depends on that: it would be mispredicted half the time. */
function gain(literal: i32, lane: i32): void {
  const lanes = lanesOf(literal);
  setLanes(literal, lanes | lane);
  pending[count] = literal;
  count += <i32>((lane & ~lanes) != 0);
}

/** All that these lanes' cubes show is to stay. */
export function makeCubesFirm(lanes: i32): void {
  for (let gate = TRUE + NODE; gate < circuitEnd; gate += NODE) {
    setLanes(gate, lanesOf(gate) | (shownIn(gate) & lanes));
    setLanes(not(gate), lanesOf(not(gate)) | (shownIn(not(gate)) & lanes));
  }
}
