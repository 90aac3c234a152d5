import { evaluate, type Pair } from "@atspeed/circuit";
import { type Coverage, gradeVectors } from "./coverage.js";
import type { Multiplier } from "./multiplier.js";
import { type Steps, toTheEnd } from "./steps.js";

export interface MultiplierTests extends Coverage {
  /** In the order in which to apply them, each with a value per input of the circuit. */
  readonly vectors: readonly Uint8Array[];
  /** Per vector, a value per output. */
  readonly responses: readonly Uint8Array[];
  /** Each vector with the one after it. */
  readonly pairs: readonly Pair[];
  /** The controls whose stems the ten vectors miss. Each adds three vectors. */
  readonly hiddenControls: readonly string[];
}

/** Every bit of a, every bit of b, then k0, k1 and k2. The first five test the XOR gates, the rest the AND gates. */
const TEN_VECTORS = [
  "11000",
  "11110",
  "11101",
  "11011",
  "11000",
  "11111",
  "01111",
  "11111",
  "10111",
  "11111",
];

/** The ten vectors, any more that this multiplier needs, and the faults that they detect in simulation. */
export function multiplierTests(multiplier: Multiplier): MultiplierTests {
  return toTheEnd(multiplierTestsInSteps(multiplier));
}

export function* multiplierTestsInSteps(multiplier: Multiplier): Steps<MultiplierTests> {
  const { circuit, field, labels } = multiplier;
  if (!labels) throw new RangeError("a plain multiplier has no fixed test set");
  const { m } = field;
  const vectors: Uint8Array[] = TEN_VECTORS.map((digits) => {
    const [a, b, ...controls] = [...digits].map(Number);
    const vector = new Uint8Array(circuit.inputCount).fill(a, 0, m).fill(b, m, 2 * m);
    vector.set(controls, 2 * m);
    return vector;
  });
  const ofTen = yield* gradeVectors(circuit, vectors);
  for (const control of ofTen.missedStems) vectors.push(...stemTest(multiplier, control));
  const { faults, transition, stuckAt } =
    ofTen.missedStems.length > 0 ? yield* gradeVectors(circuit, vectors) : ofTen;
  const responses: Uint8Array[] = [];
  for (const vector of vectors) {
    yield;
    const values = evaluate(circuit, vector);
    responses.push(Uint8Array.from(circuit.endpoints, (net) => values[net]));
  }
  return {
    ...{ faults, transition, stuckAt, vectors, responses },
    pairs: vectors.slice(1).map((v2, before) => ({ v1: vectors[before], v2 })),
    hiddenControls: ofTen.missedStems.map((net) => circuit.netNames[net]),
  };
}

/** Switches a control off and on with only one of its AND gates open, so that no errors can cancel. */
function stemTest({ circuit }: Multiplier, control: number): Uint8Array[] {
  const { fanin, faninStart, fanout, fanoutStart, pinGate } = circuit;
  const gate = pinGate[fanout[fanoutStart[control]]];
  const on = new Uint8Array(circuit.inputCount);
  for (const input of fanin.subarray(faninStart[gate], faninStart[gate + 1])) on[input] = 1;
  return [on, on.with(control, 0), on];
}
