/**
 * Finds numbered things by name. It keeps only hashes and numbers, side by side in one typed array: for a million
 * wires that takes a quarter of the memory of a `Map`, and fewer cache misses.
 */
export class NameIndex {
  /** Pairs of a hash and an id plus one, by linear probing. */
  #slots = new Int32Array(32);
  #size = 0;

  constructor(readonly nameOf: (id: number) => string) {}

  /** The id, or -1. */
  find(name: string): number {
    const slots = this.#slots;
    const hash = hashOf(name);
    for (let at = (2 * hash) & (slots.length - 1); slots[at + 1] !== 0; at = (at + 2) & (slots.length - 1)) {
      if (slots[at] === hash && this.nameOf(slots[at + 1] - 1) === name) return slots[at + 1] - 1;
    }
    return -1;
  }

  /** For a name that `find` does not know. */
  add(name: string, id: number): number {
    if (++this.#size * 3 > this.#slots.length) {
      const old = this.#slots;
      this.#slots = new Int32Array(2 * old.length);
      for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) this.#place(old[at], old[at + 1]);
    }
    this.#place(hashOf(name), id + 1);
    return id;
  }

  #place(hash: number, entry: number): void {
    const slots = this.#slots;
    let at = (2 * hash) & (slots.length - 1);
    while (slots[at + 1] !== 0) at = (at + 2) & (slots.length - 1);
    slots[at] = hash;
    slots[at + 1] = entry;
  }
}

/** FNV-1a, with its high bits folded into the low ones that choose the slot. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return hash ^ (hash >>> 15);
}

/** The index of the first name that stood there before, or -1. Empty names may repeat. */
export function firstRepeat(names: readonly string[]): number {
  // Sized once, and with no hashes kept, this table takes far less memory than a `NameIndex` would grow through.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * names.length + 1)));
  const mask = slots.length - 1;
  for (let at = 0; at < names.length; at++) {
    if (names[at] === "") continue;

    let slot = hashOf(names[at]) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) if (names[slots[slot] - 1] === names[at]) return at;
    slots[slot] = at + 1;
  }
  return -1;
}
