/** The faults of a list for which more detections are wanted. */
export class LiveFaults {
  /** Their places in the list, and the faults themselves. `prune` overwrites both. */
  indices: Int32Array;
  faults: Int32Array;

  /** `wanted` follows the list, and stays the caller's to count down. */
  constructor(
    list: Int32Array,
    readonly wanted: Int32Array,
  ) {
    this.faults = list.slice();
    this.indices = countingUp(list.length);
  }

  /** Drops those that have counted down to 0, and returns how many are left. */
  prune(): number {
    const { indices, faults, wanted } = this;
    const kept = keepWanted(indices, faults, wanted);
    this.indices = indices.subarray(0, kept);
    this.faults = faults.subarray(0, kept);
    return kept;
  }

  /** `wanted` for these faults alone. */
  stillWanted(): Int32Array {
    return gather(this.wanted, this.indices);
  }
}

// A loop that ends its function is compiled once. One with code after it is compiled while it runs, before that
// code has, and then thrown away: in a run of half a second that shows.

function countingUp(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let at = 0; at < length; at++) numbers[at] = at;
  return numbers;
}

function gather(values: Int32Array, indices: Int32Array): Int32Array {
  const chosen = new Int32Array(indices.length);
  for (let at = 0; at < indices.length; at++) chosen[at] = values[indices[at]];
  return chosen;
}

function keepWanted(indices: Int32Array, faults: Int32Array, wanted: Int32Array): number {
  let kept = 0;
  for (let at = 0; at < indices.length; at++) {
    if (wanted[indices[at]] <= 0) continue;
    indices[kept] = indices[at];
    faults[kept++] = faults[at];
  }
  return kept;
}
