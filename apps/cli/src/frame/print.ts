// Standard output: a command's one result, as JSON or as text.
import type { Summary } from "@atspeed/flow";
import { printable, say } from "./terminal.js";

type Table = NonNullable<Summary["tables"]>[number];
type Cell = string | number | bigint;

/** Whole numbers are printed with separators, and others with a few significant digits. */
function formatCell(cell: Cell): string {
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

function formatTable(table: Table): string {
  if (typeof table === "string") return table.split("\n").map(printable).join("\n");
  const title = table.title ? `${printable(table.title)}\n` : "";
  return title + align(table.rows, [table.columns.map(printable)]);
}

let printed = "";

function print(text: string): void {
  printed = text;
  process.stdout.write(text);
}

/** A reader that has seen enough, such as `head`, is no failure. Nor is a terminal that has hung up. */
export function watchStandardStreams(): void {
  process.stderr.on("error", () => {});
  process.stdout.on("error", ({ code, message }: NodeJS.ErrnoException) => {
    if (code === "EPIPE" || code === "ECONNRESET" || (code === "EIO" && process.stdout.isTTY)) return;
    const cause = code === "ENOSPC" ? "the disk is full" : message;
    say(`error: cannot write to standard output: ${cause}.${printed && ` It would have been:\n${printed}`}`);
    process.exitCode = 2;
  });
}

/** A `bigint` becomes a decimal string. */
export function printJson(json: object): void {
  const replacer = (_: string, value: unknown): unknown =>
    typeof value === "bigint" ? String(value) : value;
  print(`${JSON.stringify(json, replacer, 2)}\n`);
}

export function printSummary({ rows = [], tables = [] }: Summary): void {
  const summary = align(rows.flatMap(([label, value]) => (value === undefined ? [] : [[label, value]])));
  print(`${[summary, ...tables.map(formatTable)].filter(Boolean).join("\n\n")}\n`);
}
