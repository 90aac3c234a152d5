const EMPTY = -1;

/** The paths to one net, in classes by the set of pairs that detect them. A class is an index. */
export class PathClasses {
  /** Per class, how many paths it has. */
  readonly paths: bigint[] = [];
  /** The pairs of class `c` stand in `pairs` from `start[c]` up to `start[c + 1]`, in ascending order. */
  readonly start = [0];
  pairs = new Int32Array(16);
  private readonly slots: Int32Array;

  constructor(mostClasses: number) {
    this.slots = new Int32Array(2 ** (33 - Math.clz32(mostClasses))).fill(EMPTY);
  }

  get bytes(): number {
    return this.pairs.byteLength + this.slots.byteLength + 48 * this.paths.length;
  }

  sizeOf(index: number): number {
    return this.start[index + 1] - this.start[index];
  }

  /** Adds paths that the pairs `from[first..end)` detect, as far as those have a bit in `mask`. */
  add(paths: bigint, from: Int32Array, first: number, end: number, mask: Int32Array): void {
    const { start, slots } = this;
    const begin = start[start.length - 1];
    if (begin + end - first > this.pairs.length) {
      const old = this.pairs;
      (this.pairs = new Int32Array(2 * (begin + end - first))).set(old);
    }
    const { pairs } = this;
    let next = begin;
    for (let at = first; at < end; at++) {
      const pair = (pairs[next] = from[at]);
      next += (mask[pair >> 5] >>> (pair & 31)) & 1;
    }
    if (next === begin) return;

    let hash = 0;
    for (let at = begin; at < next; at++)
      hash = Math.imul((hash ^ (hash >>> 15)) + pairs[at] + 1, 0x2c1b3c6d);
    let slot = (hash ^ (hash >>> 16)) & (slots.length - 1);
    for (; slots[slot] !== EMPTY; slot = (slot + 1) & (slots.length - 1)) {
      const known = slots[slot];
      if (this.sizeOf(known) !== next - begin) continue;
      let at = begin;
      while (at < next && pairs[at] === pairs[start[known] + at - begin]) at++;
      if (at < next) continue;
      this.paths[known] += paths;
      return;
    }
    slots[slot] = this.paths.push(paths) - 1;
    start.push(next);
  }

  /**
   * Keeps the `kept` largest classes that several pairs detect. The paths of the others follow only the most
   * promising of their pairs from here on. Returns this if that changes nothing.
   */
  narrowed(kept: number, promise: Float64Array): PathClasses {
    const { paths, pairs, start } = this;
    const shared = [...paths.keys()].filter((index) => this.sizeOf(index) > 1);
    if (shared.length <= kept) return this;
    const sizes = Float64Array.from(paths, Number);
    const largest = new Set(shared.sort((a, b) => sizes[b] - sizes[a] || a - b).slice(0, kept));
    const everyPair = new Int32Array(promise.length / 32).fill(-1);
    const result = new PathClasses(Math.min(paths.length, kept + promise.length));
    paths.forEach((count, index) => {
      if (largest.has(index)) return result.add(count, pairs, start[index], start[index + 1], everyPair);
      let best = start[index];
      for (let at = best + 1; at < start[index + 1]; at++)
        if (promise[pairs[at]] > promise[pairs[best]]) best = at;
      result.add(count, pairs, best, best + 1, everyPair);
    });
    return result;
  }
}
