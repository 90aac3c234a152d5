import type { Context } from "./context.js";
import type { Row } from "./row.js";

export type { Row };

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

/** A row that reproduces the reference if the two read the same, and otherwise differs for the reason given. */
export function compared(row: Omit<Row, "verdict">): Row {
  if (String(row.reference) === String(row.ours)) return { ...row, verdict: "reproduced", why: undefined };
  return { ...row, verdict: "differs", why: row.why ?? "no known reason" };
}
