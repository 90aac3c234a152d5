import type { Pair } from "@atspeed/circuit";

/** Pairs as one array, for a task: v1, then v2, of each. */
export function packPairs(pairs: readonly Pair[], width: number): Uint8Array {
  const vectors = new Uint8Array(2 * width * pairs.length);
  pairs.forEach(({ v1, v2 }, at) => {
    if (v1.length !== width || v2.length !== width)
      throw new RangeError(`a pair does not have ${width} values`);
    vectors.set(v1, 2 * at * width);
    vectors.set(v2, (2 * at + 1) * width);
  });
  return vectors;
}

/** The pairs are views of `vectors`. */
export function unpackPairs(vectors: Uint8Array, width: number, count: number): Pair[] {
  const vector = (at: number): Uint8Array => vectors.subarray(at * width, (at + 1) * width);
  return Array.from({ length: count }, (_, at) => ({ v1: vector(2 * at), v2: vector(2 * at + 1) }));
}
