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
    this.indices = new Int32Array(list.length);
    for (let at = 0; at < list.length; at++) this.indices[at] = at;
  }

  /** Drops those that have counted down to 0, and returns how many are left. */
  prune(): number {
    const { indices, faults, wanted } = this;
    let kept = 0;
    for (let at = 0; at < indices.length; at++) {
      if (wanted[indices[at]] <= 0) continue;
      indices[kept] = indices[at];
      faults[kept++] = faults[at];
    }
    this.indices = indices.subarray(0, kept);
    this.faults = faults.subarray(0, kept);
    return kept;
  }
}
