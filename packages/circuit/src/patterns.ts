import { controllingValue, inversion, type Logic, NetKind } from "./circuit.js";

/** The third value beside 0 and 1: either of them, and a test must hold for both. */
export const X = 2;

/** A two-pattern test. Each vector has 0, 1 or `X` per source; a stuck-at test has two equal ones. */
export interface Pair {
  readonly v1: Uint8Array;
  readonly v2: Uint8Array;
}

/** Gives the endpoints that the tester does not compare under a pair. */
export type MaskOf = (pair: Pair) => Int32Array;

/** It shares no buffer, which would otherwise travel to a worker whole. */
export function copyPair({ v1, v2 }: Pair): Pair {
  return { v1: new Uint8Array(v1), v2: new Uint8Array(v2) };
}

/** Every net's settled value under one vector, in three-valued logic. */
export function evaluate(circuit: Logic, vector: ArrayLike<number>): Uint8Array {
  const { kind, faninStart, fanin } = circuit;
  if (vector.length !== circuit.sourceCount) {
    throw new RangeError(`the vector has ${vector.length} values for ${circuit.sourceCount} sources`);
  }
  const values = new Uint8Array(circuit.netCount);
  values.set(vector);
  for (let net = circuit.sourceCount; net < circuit.firstGate; net++) {
    values[net] = kind[net] === NetKind.Unknown ? X : kind[net] - NetKind.Zero;
  }
  for (let gate = circuit.firstGate; gate < circuit.netCount; gate++) {
    let seen = 0;
    let parity = 0;
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      seen |= 1 << values[fanin[pin]];
      parity ^= values[fanin[pin]];
    }
    const controlling = controllingValue(kind[gate]);
    if (controlling >= 0 && seen & (1 << controlling)) values[gate] = controlling ^ inversion(kind[gate]);
    else if (seen & (1 << X)) values[gate] = X;
    else values[gate] = (controlling < 0 ? parity : 1 - controlling) ^ inversion(kind[gate]);
  }
  return values;
}
