import type { Pair } from "@atspeed/circuit";

const decoder = new TextDecoder();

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
