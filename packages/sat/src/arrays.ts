type Growable = Int32Array | Int8Array | Uint8Array | Float32Array | Float64Array;

/** The array itself if it has room for `length` items, else a zero-padded copy with room to spare. */
export function withRoom<T extends Growable>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** One growable list of integer pairs per key, all in one array. */
export class PairLists {
  items = new Int32Array(256);
  /** The list of a key runs from `bounds[2 * key]` up to `bounds[2 * key + 1]`. */
  bounds = new Int32Array(0);
  private limit = new Int32Array(0);
  private used = 0;

  reserve(keys: number): void {
    this.bounds = withRoom(this.bounds, 2 * keys);
    this.limit = withRoom(this.limit, keys);
  }

  /** May replace `items`, but moves no list other than this one. */
  add(key: number, first: number, second: number): void {
    const { bounds } = this;
    if (bounds[2 * key + 1] === this.limit[key]) this.relocate(key);
    const end = bounds[2 * key + 1];
    this.items[end] = first;
    this.items[end + 1] = second;
    bounds[2 * key + 1] = end + 2;
  }

  /** Empties the lists of the first `keys` keys, which must be all that are in use. */
  clear(keys: number): void {
    this.bounds.fill(0, 0, 2 * keys);
    this.limit.fill(0, 0, keys);
    this.used = 0;
  }

  private relocate(key: number): void {
    const { bounds, used } = this;
    const start = bounds[2 * key];
    const length = bounds[2 * key + 1] - start;
    const room = Math.max(6, 2 * length);
    const items = (this.items = withRoom(this.items, used + room));
    for (let at = 0; at < length; at++) items[used + at] = items[start + at];
    bounds[2 * key] = used;
    bounds[2 * key + 1] = used + length;
    this.limit[key] = this.used = used + room;
  }
}
