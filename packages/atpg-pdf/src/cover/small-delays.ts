/** Per gate or fault, the longest path through it that is so. Minus infinity where there is none. */
export interface LengthsThrough {
  readonly tested: Float64Array;
  /** Known to be testable. */
  readonly longest: Float64Array;
  /** Not proved untestable. */
  readonly bounds: Float64Array;
}

/** How close the paths along which gates or faults are tested come to the longest testable ones. */
export interface SmallDelayCoverage {
  /** The sum of the tested lengths over the sum of the longest ones found; 1 if there are none. */
  readonly coverage: number;
  /** The same over the sum of the proved bounds, which a weak search cannot flatter. */
  readonly provedCoverage: number;
  /** Those that a testable path crosses, and those that are tested along the longest. */
  readonly onTestablePaths: bigint;
  readonly onLongestPath: bigint;
  /** False if some search ran out of budget, so that `coverage` may be too high. */
  readonly exact: boolean;
}

const TOLERANCE = 1e-9;

export function smallDelayCoverage({ tested, longest, bounds }: LengthsThrough): SmallDelayCoverage {
  const reaches = (length: number, other: number): boolean => length >= other - Math.abs(other) * TOLERANCE;
  // Skew can make a short path's length negative.
  const sum = (lengths: Float64Array): number =>
    lengths.reduce((total, length) => total + Math.max(length, 0), 0);
  const share = (lengths: Float64Array): number =>
    sum(lengths) > 0 ? Math.min(1, sum(tested) / sum(lengths)) : 1;
  const testable = [...longest.keys()].filter((at) => longest[at] > -Infinity);

  return {
    coverage: share(longest),
    provedCoverage: share(bounds),
    onTestablePaths: BigInt(testable.length),
    onLongestPath: BigInt(testable.filter((at) => reaches(tested[at], longest[at])).length),
    exact: bounds.every((bound, at) => bound === -Infinity || reaches(longest[at], bound)),
  };
}
