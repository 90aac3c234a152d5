/** The memo has outgrown its budget. */
export class MemoFull extends Error {}

const HEADER = 4;
const MOST_WORDS = 2 ** 27;

/** A map from a net and a list of lanes to a number. An entry is its successor, net, length and value, then the list. */
export class LaneMemo {
  private entries = new Int32Array(1024);
  private buckets = new Int32Array(256);
  private end = 1;
  private count = 0;

  clear(): void {
    this.buckets.fill(0);
    this.end = 1;
    this.count = 0;
  }

  /** The entry for this key, new and with the value -1 if there was none. */
  entryFor(net: number, lanes: Int32Array, from: number, to: number): number {
    const length = to - from;
    const bucket = hash(net, lanes, from, to) & (this.buckets.length - 1);
    let { entries } = this;
    for (let entry = this.buckets[bucket]; entry !== 0; entry = entries[entry]) {
      if (entries[entry + 1] !== net || entries[entry + 2] !== length) continue;
      let same = 0;
      while (same < length && entries[entry + HEADER + same] === lanes[from + same]) same++;
      if (same === length) return entry;
    }
    const entry = this.end;
    this.end += HEADER + length;
    if (this.end > entries.length) {
      if (this.end > MOST_WORDS) throw new MemoFull();
      this.entries = new Int32Array(2 * this.end);
      this.entries.set(entries);
      ({ entries } = this);
    }
    entries[entry] = this.buckets[bucket];
    entries[entry + 1] = net;
    entries[entry + 2] = length;
    entries[entry + 3] = -1;
    for (let at = 0; at < length; at++) entries[entry + HEADER + at] = lanes[from + at];
    this.buckets[bucket] = entry;
    if (++this.count > this.buckets.length) this.rehash();
    return entry;
  }

  valueAt(entry: number): number {
    return this.entries[entry + 3];
  }

  setValue(entry: number, value: number): void {
    this.entries[entry + 3] = value;
  }

  private rehash(): void {
    const { entries } = this;
    const buckets = (this.buckets = new Int32Array(4 * this.buckets.length));
    for (let entry = 1; entry < this.end; entry += HEADER + entries[entry + 2]) {
      const list = entry + HEADER;
      const bucket =
        hash(entries[entry + 1], entries, list, list + entries[entry + 2]) & (buckets.length - 1);
      entries[entry] = buckets[bucket];
      buckets[bucket] = entry;
    }
  }
}

function hash(net: number, lanes: Int32Array, from: number, to: number): number {
  let mixed = net;
  for (let at = from; at < to; at++) mixed = Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1) + lanes[at];
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}
