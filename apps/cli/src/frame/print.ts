// Standard output: a command's one result, as JSON or as text.
import { hideProgress, printable } from "./terminal.js";

/** Whole numbers are printed with separators, and others with a few significant digits. */
export type Cell = string | number | bigint;

/** A line of a summary. One with no value is left out. */
export type Row = readonly [label: string, value: Cell | undefined];

export interface Table {
  readonly title?: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

export interface Result {
  /** What `--json` prints. A `bigint` becomes a decimal string: use one for every count of paths or faults. */
  readonly json: object;
  readonly rows?: readonly Row[];
  /** Printed after the rows. A string is a paragraph. */
  readonly tables?: readonly (Table | string)[];
}

export interface OutputFlags {
  readonly json?: boolean;
}

/** Rounds down, so that only complete coverage shows as 100%. */
export function percent(fraction: number): string {
  if (fraction > 0 && fraction < 1e-4) return `${(100 * fraction).toPrecision(2)}%`;
  const hundredths = Math.floor(fraction * 1e4 + 1e-9);
  return `${((fraction < 1 ? Math.min(hundredths, 9999) : hundredths) / 100).toFixed(2)}%`;
}

export function formatCell(cell: Cell): string {
  if (typeof cell === "string") return printable(cell);
  if (typeof cell === "number" && !Number.isInteger(cell)) return String(Number(cell.toPrecision(6)));
  // toLocaleString would load the locale data, which takes longer than a small run.
  const digits = String(cell);
  return digits.replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Columns that hold only numbers are set to the right. */
function align(rows: readonly (readonly Cell[])[], heading: readonly string[][] = []): string {
  const texts = [...heading, ...rows.map((row) => row.map(formatCell))];
  const widths: number[] = [];
  for (const row of texts)
    row.forEach((text, column) => (widths[column] = Math.max(widths[column] ?? 0, text.length)));
  const isNumber = (cell: Cell = ""): boolean => typeof cell !== "string" || /^[-+\d.,%e]*$/.test(cell);
  const toRight = widths.map((_, column) => heading.length > 0 && rows.every((row) => isNumber(row[column])));
  const pad = (text: string, column: number): string =>
    toRight[column] ? text.padStart(widths[column]) : text.padEnd(widths[column]);
  return texts.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

function formatTable(table: Table | string): string {
  if (typeof table === "string") return table.split("\n").map(printable).join("\n");
  const title = table.title ? `${printable(table.title)}\n` : "";
  return title + align(table.rows, [table.columns.map(printable)]);
}

export function printJson(json: object): void {
  const replacer = (_: string, value: unknown): unknown =>
    typeof value === "bigint" ? String(value) : value;
  process.stdout.write(`${JSON.stringify(json, replacer, 2)}\n`);
}

/** Call it once per command, after the files are written. */
export function printResult(flags: OutputFlags, { json, rows = [], tables = [] }: Result): void {
  hideProgress();
  if (flags.json) return printJson(json);
  const summary = align(rows.flatMap(([label, value]) => (value === undefined ? [] : [[label, value]])));
  process.stdout.write(`${[summary, ...tables.map(formatTable)].filter(Boolean).join("\n\n")}\n`);
}
