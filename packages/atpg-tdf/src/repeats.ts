import { copyPair, type Pair, type Random, X } from "@atspeed/circuit";

const decoder = new TextDecoder();
const MOST_FLIPS = 3;

/** Equal for equal pairs. */
export function keyOf({ v1, v2 }: Pair): string {
  return decoder.decode(v1) + decoder.decode(v2);
}

/** A fault with few tests can get the same one twice, which is no second detection. */
export function withoutRepeats(pairs: readonly Pair[], earlier: readonly Pair[]): Pair[] {
  const byKey = new Map(pairs.map((pair) => [keyOf(pair), pair]));
  for (const pair of earlier) byKey.delete(keyOf(pair));
  return [...byKey.values()];
}

/** A copy with a few values flipped. An x stays, since setting it would not make another test. */
export function neighbourOf(pair: Pair, random: Random): Pair {
  const copy = copyPair(pair);
  for (let flips = 1 + random.below(MOST_FLIPS); flips > 0; flips--) {
    const vector = random.below(2) === 0 ? copy.v1 : copy.v2;
    const source = random.below(vector.length);
    if (vector[source] !== X) vector[source] ^= 1;
  }
  return copy;
}
