import type { Pair } from "@atspeed/circuit";

export interface PatternSet {
  /** A test of one vector has the same array as `v1` and `v2`. */
  readonly pairs: readonly Pair[];
  /** Per pair, each endpoint's expected value under v2; `X` is not compared. */
  readonly responses?: readonly Uint8Array[];
  /** Per pair, its line in the file that it was read from. */
  readonly lines?: readonly number[];
}
