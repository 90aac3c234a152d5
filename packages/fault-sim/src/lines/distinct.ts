import { IntList, type Pair } from "@atspeed/circuit";
import type { LineModel } from "./faults.js";

/** Passes on each test once: applying it again is no further detection. */
export class DistinctTests {
  /** Per test passed on, its index among all. */
  readonly indices = new IntList();
  count = 0;
  /** Hashes, since the tests themselves may not fit in memory. */
  private readonly seen = new Set<string>();

  constructor(private readonly model: LineModel) {}

  of(pairs: readonly Pair[]): Pair[] {
    return pairs.filter(({ v1, v2 }) => {
      const key = this.model === "stuck-at" ? hashOf(v2) : `${hashOf(v1)} ${hashOf(v2)}`;
      const isNew = !this.seen.has(key);
      if (isNew) this.indices.push(this.count);
      this.seen.add(key);
      this.count++;
      return isNew;
    });
  }
}

/** 64 bits. */
function hashOf(vector: Uint8Array): string {
  let [high, low] = [1, 2];
  for (let at = 0; at < vector.length; at++) {
    high = Math.imul(high ^ (high >>> 15) ^ vector[at], 0x85ebca6b) + 1;
    low = Math.imul(low ^ (low >>> 13) ^ vector[at], 0xc2b2ae35) + high;
  }
  return `${high | 0} ${low | 0}`;
}
