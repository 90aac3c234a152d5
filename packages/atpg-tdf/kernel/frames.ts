// The circuit under both vectors of a test, as one graph in which every choice of the inputs obeys the test mode.
//
// A net has two rails in each frame: the literals for "is 0" and "is 1". Where no unknown net is upstream, they are
// each other's negation and cost one gate. A stuck-at test has only the second frame.
import { and, FALSE, input, not, or, reserveNodes, sealCircuit, TRUE, xor } from "./graph";
import { Ints, ints } from "./memory";
import {
  fanin,
  faninStart,
  firstGate,
  inversion,
  isParity,
  kinds,
  netCount,
  ONE,
  openValue,
  sourceCount,
  ZERO,
} from "./netlist";

const FREE: i32 = -1;

/** The rails under v1 and under v2, at `2 * net + value`. */
export let before = changetype<Ints>(0);
export let after = changetype<Ints>(0);
export let isTransition = false;
/** Per source, the inputs of the graph that set it under v1 and under v2; 0 where the mode dictates the value. */
export let sourceInputs = changetype<Ints>(0);

/** `origin` and `fixed` are those of `TestRules`. `nodes` must be enough for both frames and one search. */
export function buildFrames(twoFrames: bool, origin: Ints, fixed: StaticArray<i8>, nodes: i32): void {
  isTransition = twoFrames;
  after = ints(2 * netCount);
  before = twoFrames ? ints(2 * netCount) : after;
  sourceInputs = ints(2 * sourceCount);
  reserveNodes(nodes);

  if (twoFrames) {
    for (let source = 0; source < sourceCount; source++) encodeSource(before, source, fixed[source], 0);
    encodeLogic(before);
  }

  for (let source = 0; source < sourceCount; source++) {
    if (twoFrames && origin[source] != FREE) {
      after[2 * source] = before[origin[source]];
      after[2 * source + 1] = before[origin[source] ^ 1];
    } else {
      encodeSource(after, source, fixed[source], 1);
    }
  }
  encodeLogic(after);
  sealCircuit();
}

function encodeSource(rails: Ints, source: i32, fixed: i32, frame: i32): void {
  let isOne = fixed == 1 ? TRUE : FALSE;
  if (fixed == FREE) isOne = sourceInputs[2 * source + frame] = input();
  rails[2 * source] = not(isOne);
  rails[2 * source + 1] = isOne;
}

function encodeLogic(rails: Ints): void {
  for (let net = sourceCount; net < firstGate; net++) {
    rails[2 * net] = kinds[net] == ZERO ? TRUE : FALSE;
    rails[2 * net + 1] = kinds[net] == ONE ? TRUE : FALSE;
  }
  for (let gate = firstGate; gate < netCount; gate++) encodeGate(rails, gate);
}

export function isBinary(rails: Ints, net: i32): bool {
  return rails[2 * net] == not(rails[2 * net + 1]);
}

/** Sets a gate's rails from those of its inputs, in three-valued logic. It makes at most six nodes a pin. */
export function encodeGate(rails: Ints, gate: i32): void {
  const first = faninStart[gate];
  const open = openValue(gate);
  // For an XOR these two stand for an odd and an even number of ones so far.
  let allOpen = rails[2 * fanin[first] + open];
  let someShut = rails[2 * fanin[first] + 1 - open];

  for (let pin = first + 1; pin < faninStart[gate + 1]; pin++) {
    const isOpen = rails[2 * fanin[pin] + open];
    const isShut = rails[2 * fanin[pin] + 1 - open];
    if (someShut == not(allOpen) && isShut == not(isOpen)) {
      allOpen = isParity(gate) ? xor(allOpen, isOpen) : and(allOpen, isOpen);
      someShut = not(allOpen);
    } else if (isParity(gate)) {
      const odd = or(and(allOpen, isShut), and(someShut, isOpen));
      someShut = or(and(allOpen, isOpen), and(someShut, isShut));
      allOpen = odd;
    } else {
      allOpen = and(allOpen, isOpen);
      someShut = or(someShut, isShut);
    }
  }

  const value = open ^ inversion(gate);
  rails[2 * gate + value] = allOpen;
  rails[2 * gate + 1 - value] = someShut;
}
