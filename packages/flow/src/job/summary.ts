// A result as figures and tables, from which the command prints and a report is made.

export type Cell = string | number | bigint;

/** A line of a summary. One with no value is left out, and an indented one continues the line above. */
export type Row = readonly [label: string, value: Cell | undefined];

export interface Table {
  readonly title?: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

export interface Summary {
  /** The fields of the command's JSON. Every count of paths or faults is a `bigint`. */
  readonly json: Readonly<Record<string, unknown>>;
  readonly rows?: readonly Row[];
  /** They follow the rows. A string is a paragraph. */
  readonly tables?: readonly (Table | string)[];
}

/** Rewrites a phrase that names options in backticks, for a program whose users know them by other names. */
export type Reword = (phrase: string) => string;

export const asWritten: Reword = (phrase) => phrase;

/** Rounds down, so that only complete coverage shows as 100%. */
export function percent(fraction: number): string {
  if (fraction > 0 && fraction < 1e-4) return `${(100 * fraction).toPrecision(2)}%`;
  const hundredths = Math.floor(fraction * 1e4 + 1e-9);
  return `${((fraction < 1 ? Math.min(hundredths, 9999) : hundredths) / 100).toFixed(2)}%`;
}

export function withSeparators(count: bigint): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function stopRow(stopped?: string): Row {
  return ["Cut short by", stopped?.replace("-", " ")];
}
