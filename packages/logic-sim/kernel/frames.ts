import {
  firstGate,
  firstPin,
  isParity,
  item,
  kindOf,
  netCount,
  netOn,
  openRail,
  outputRail,
  RAIL,
  sourceCount,
  VALUE,
} from "./layout";

/**
 * The gates as steps of two operands, which spares `simulate` the branches that it would mispredict. A step is
 * the offsets of three rails: two to AND and one for the result. The opposite rails are ORed.
 */
let steps: i32 = 0;
let stepsEnd: i32 = 0;
/** Per net, the address of its first step. */
let firstSteps: i32 = 0;
const STEP: i32 = 12;
/** Added to the result's offset: the step is an XOR instead. */
const PARITY: i32 = 1;

/** `room` must hold a step per pin, and `starts` a number per net and one more. */
export function compileSteps(room: i32, starts: i32): void {
  firstSteps = starts;
  steps = stepsEnd = room;
  for (let gate = firstGate; gate < netCount; gate++) {
    store<i32>(starts + 4 * gate, stepsEnd);
    const kind = kindOf(gate);
    const result = gate * VALUE + outputRail(kind);
    const start = firstPin(gate);
    const end = firstPin(gate + 1);
    let soFar = netOn(start) * VALUE + openRail(kind);
    // A lone input is ANDed with itself.
    for (let pin = min(start + 1, end - 1); pin < end; pin++) {
      store<i32>(stepsEnd, soFar);
      store<i32>(stepsEnd, netOn(pin) * VALUE + openRail(kind), 4);
      store<i32>(stepsEnd, result + (isParity(kind) && pin > start ? PARITY : 0), 8);
      stepsEnd += STEP;
      soFar = result;
    }
  }
  store<i32>(starts + 4 * netCount, stepsEnd);
}

export function simulate(plane: i32): void {
  run(plane, steps, stepsEnd);
}

/** Stores a gate's output, from its inputs in the plane. */
export function evaluate(plane: i32, gate: i32): void {
  inline.always(run(plane, item(firstSteps, gate), item(firstSteps, gate + 1)));
}

function run(plane: i32, first: i32, end: i32): void {
  for (let step = first; step < end; step += STEP) {
    const a = plane + load<i32>(step);
    const b = plane + load<i32>(step, 4);
    const result = plane + load<i32>(step, 8);
    const isA = v128.load(a);
    const isB = v128.load(b);
    const notA = v128.load(a ^ RAIL);
    const notB = v128.load(b ^ RAIL);
    if (result & PARITY) {
      v128.store(result - PARITY, v128.or(v128.and(isA, notB), v128.and(notA, isB)));
      v128.store((result - PARITY) ^ RAIL, v128.or(v128.and(isA, isB), v128.and(notA, notB)));
    } else {
      v128.store(result, v128.and(isA, isB));
      v128.store(result ^ RAIL, v128.or(notA, notB));
    }
  }
}

/** A source is steady at a value if it has it in both frames. The gates then follow the same rule as unknowns. */
export function steadySources(steady: i32, first: i32, second: i32): void {
  for (let at = 0; at < sourceCount * VALUE; at += RAIL) {
    v128.store(steady + at, v128.and(v128.load(first + at), v128.load(second + at)));
  }
}
