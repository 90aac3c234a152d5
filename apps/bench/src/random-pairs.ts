import { type Logic, type Pair, seededRandom } from "@atspeed/circuit";

export function randomPairs(circuit: Logic, count: number, seed: number): Pair[] {
  const random = seededRandom(seed);
  const vector = (): Uint8Array => Uint8Array.from({ length: circuit.sourceCount }, () => random.below(2));
  return Array.from({ length: count }, () => ({ v1: vector(), v2: vector() }));
}
