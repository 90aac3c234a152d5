/**
 * A DAG whose vertices are in topological order, from the source, 0, to the sink, the last. Every vertex
 * lies on a path between the two. Arcs are sorted by their tails.
 */
export interface Network {
  /** The arcs out of vertex `v` run from `first[v]` up to `first[v + 1]`. */
  readonly first: Int32Array;
  readonly tail: Int32Array;
  readonly head: Int32Array;
}

export const SOURCE = 0;

export function sinkOf({ first }: Network): number {
  return first.length - 2;
}

/** Sorts the indices of `keys` by key, stably. Those with key `k` run from `first[k]` up to `first[k + 1]`. */
export function groupBy(keys: ArrayLike<number>, keyCount: number): { first: Int32Array; order: Int32Array } {
  const first = new Int32Array(keyCount + 1);
  for (let index = 0; index < keys.length; index++) first[keys[index] + 1]++;
  for (let key = 0; key < keyCount; key++) first[key + 1] += first[key];
  const next = first.slice();
  const order = new Int32Array(keys.length);
  for (let index = 0; index < keys.length; index++) order[next[keys[index]]++] = index;
  return { first, order };
}

/** A network, and per arc its index in the lists that it was made from. */
export interface Graph extends Network {
  readonly label: Int32Array;
}

/** Takes arcs that each run to a greater vertex, and leaves out those on no path from the source to the sink. */
export function graphOf(vertexCount: number, tails: readonly number[], heads: readonly number[]): Graph {
  const { order } = groupBy(tails, vertexCount);
  const reached = new Uint8Array(vertexCount);
  const live = new Uint8Array(vertexCount);
  reached[SOURCE] = live[SOURCE] = live[vertexCount - 1] = 1;
  for (const arc of order) reached[heads[arc]] |= reached[tails[arc]];
  for (const arc of order.toReversed()) live[tails[arc]] |= live[heads[arc]] & reached[tails[arc]];
  let kept = 0;
  const renamed = Int32Array.from(live, (isLive) => (isLive ? kept++ : -1));
  const label = order.filter((arc) => live[tails[arc]] && live[heads[arc]]);
  const tail = label.map((arc) => renamed[tails[arc]]);
  return { first: groupBy(tail, kept).first, tail, head: label.map((arc) => renamed[heads[arc]]), label };
}

/** Per vertex, the last arc of a longest way to it and the first arc of a longest way from it; else -1. */
export interface LongestWays {
  readonly into: Int32Array;
  readonly outOf: Int32Array;
}

/** An arc of weight -Infinity is never used. */
export function longestWays(network: Network, weights: Float64Array): LongestWays {
  const { tail, head } = network;
  const sink = sinkOf(network);
  const sweep = (start: number, near: Int32Array, far: Int32Array): Int32Array => {
    const lengths = new Float64Array(sink + 1).fill(-Infinity);
    const best = new Int32Array(sink + 1).fill(-1);
    lengths[start] = 0;
    for (let step = 0; step < weights.length; step++) {
      const arc = start === SOURCE ? step : weights.length - 1 - step;
      const length = lengths[near[arc]] + weights[arc];
      if (length <= lengths[far[arc]]) continue;
      lengths[far[arc]] = length;
      best[far[arc]] = arc;
    }
    return best;
  };
  return { into: sweep(SOURCE, tail, head), outOf: sweep(sink, head, tail) };
}
