/** Ours against the reference value. The last two need a reason. */
type Verdict = "reproduced" | "improved" | "differs" | "not comparable";

export interface Row {
  /** What was measured on: a circuit, an example, a row of the paper's table. */
  readonly item: string;
  /** What was measured, with its unit. */
  readonly measure: string;
  /** The published value, or a peer's in this run. */
  readonly reference?: string | number | bigint;
  /** Computed in this run. */
  readonly ours: string | number | bigint;
  readonly verdict: Verdict;
  readonly why?: string;
}
