/**
 * Drops pairs that add nothing. `detections[pair]` lists the faults that the pair detects, as numbers below
 * `faultCount`. Returns the pairs to keep, in order: every fault is still detected `times` times, or as
 * often as before, and none of them can go. The pairs that detect least are tried first.
 */
export function irredundantPairs(
  detections: readonly (Iterable<number> & ArrayLike<number>)[],
  faultCount: number,
  times = 1,
): number[] {
  const detectedBy = new Int32Array(faultCount);
  for (const faults of detections) for (const fault of faults) detectedBy[fault]++;
  const isSpare = (pair: number): boolean => {
    for (const fault of detections[pair]) if (detectedBy[fault] <= times) return false;
    return true;
  };
  const kept: number[] = [];
  for (const pair of [...detections.keys()].sort((a, b) => detections[a].length - detections[b].length)) {
    if (!isSpare(pair)) kept.push(pair);
    else for (const fault of detections[pair]) detectedBy[fault]--;
  }
  return kept.sort((a, b) => a - b);
}
