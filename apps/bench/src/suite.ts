import type { Context } from "./context.js";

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

export interface Table {
  readonly title: string;
  /** The heading of the reference column. Default: "published". */
  readonly reference?: string;
  /** Throw `Missing`, as the context's look-ups do, and the run goes on with the next table. */
  rows(context: Context): Iterable<Row> | AsyncIterable<Row> | Promise<Iterable<Row>>;
}

export interface Suite {
  /** For a paper: its authors and title. */
  readonly title: string;
  readonly tables: readonly Table[];
}

/** A data file or an outside program that a table needs is not there. */
export class Missing extends Error {}

/** A row that reproduces the reference if the two read the same, and otherwise differs for the reason given. */
export function compared(row: Omit<Row, "verdict">): Row {
  if (String(row.reference) === String(row.ours)) return { ...row, verdict: "reproduced", why: undefined };
  return { ...row, verdict: "differs", why: row.why ?? "no known reason" };
}
