// AssemblyScript, compiled without bounds checks. Memory is handed out and never freed, so every array is kept for
// the life of its solver and at least doubles when it grows.

export type Ints = StaticArray<i32>;

export function ints(length: i32): Ints {
  return new StaticArray<i32>(length);
}

/** The array itself if it has room for `length` items, else a zero-padded copy with room to spare. */
export function withRoom<T>(array: StaticArray<T>, length: i32): StaticArray<T> {
  if (length <= array.length) return array;
  const larger = new StaticArray<T>(max(length, 2 * array.length));
  memory.copy(changetype<usize>(larger), changetype<usize>(array), array.length * sizeof<T>());
  return larger;
}

export function zero<T>(array: StaticArray<T>, from: i32, to: i32): void {
  if (to > from) memory.fill(changetype<usize>(array) + from * sizeof<T>(), 0, (to - from) * sizeof<T>());
}

/** A growable list of integers. */
export class List {
  items: Ints = ints(64);
  length: i32 = 0;

  push(item: i32): void {
    if (this.length == this.items.length) this.items = withRoom(this.items, this.length + 1);
    this.items[this.length++] = item;
  }
}

/** One growable list of integer pairs per key, all in one array. */
export class PairLists {
  items: Ints = ints(256);
  /** The list of a key runs from `bounds[2 * key]` up to `bounds[2 * key + 1]`. */
  bounds: Ints = ints(4);
  private limit: Ints = ints(2);
  private used: i32 = 0;

  reserve(keys: i32): void {
    this.bounds = withRoom(this.bounds, 2 * keys);
    this.limit = withRoom(this.limit, keys);
  }

  /** May replace `items`, but moves no list other than this one. */
  add(key: i32, first: i32, second: i32): void {
    const bounds = this.bounds;
    if (bounds[2 * key + 1] == this.limit[key]) this.relocate(key);
    const end = bounds[2 * key + 1];
    this.items[end] = first;
    this.items[end + 1] = second;
    bounds[2 * key + 1] = end + 2;
  }

  /** Empties the lists of the first `keys` keys, which must be all that are in use. */
  clear(keys: i32): void {
    zero(this.bounds, 0, 2 * keys);
    zero(this.limit, 0, keys);
    this.used = 0;
  }

  private relocate(key: i32): void {
    const bounds = this.bounds;
    const used = this.used;
    const start = bounds[2 * key];
    const length = bounds[2 * key + 1] - start;
    const room = max(6, 2 * length);

    const items = withRoom(this.items, used + room);
    for (let at = 0; at < length; at++) items[used + at] = items[start + at];
    this.items = items;

    bounds[2 * key] = used;
    bounds[2 * key + 1] = used + length;
    this.used = used + room;
    this.limit[key] = used + room;
  }
}
