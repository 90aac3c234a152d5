/** Strings are text, and numbers are numbers. `undefined` leaves the cell empty. */
export type CsvCell = string | number | bigint | boolean | undefined;

/** What a spreadsheet would run as a formula, and the apostrophe that guards against it. */
const NEEDS_GUARD = /^(\s*[=+\-@＝＋－＠]|[\t\r\n'])/;
/** Semicolons and tabs separate cells in some locales. */
const NEEDS_QUOTES = /[",;\t\r\n]|^ | $/;

function field(cell: CsvCell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = NEEDS_GUARD.test(cell) ? `'${cell}` : cell;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * A table as CSV, a line at a time. Text that a spreadsheet would take for a formula gets an apostrophe in
 * front, as does text that starts with one: to get the text back, drop one leading apostrophe.
 */
export function* writeCsv(
  columns: readonly string[],
  rows: Iterable<readonly CsvCell[]>,
): Generator<string, void> {
  yield `${columns.map(field).join(",")}\n`;
  for (const row of rows) yield `${row.map(field).join(",")}\n`;
}
