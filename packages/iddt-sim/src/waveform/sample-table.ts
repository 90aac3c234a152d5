import { InputError } from "@atspeed/circuit";

/** Where the samples stand in a CSV file. */
export interface SampleTable {
  readonly lines: readonly string[];
  /** The index of the first line of samples. */
  readonly first: number;
  readonly separator: string;
  readonly timeColumn: number;
  /** The cells of the rows that describe the samples, without the blank rows. */
  readonly header: readonly string[][];
}

/** The comma comes after those that allow a decimal comma. A space stands for any run of blanks. */
const SEPARATORS = [";", "\t", "|", ",", " "];
/** Some Tektronix scopes keep their settings in the first three columns, beside the samples. */
const BESIDE_SETTINGS = 3;
const SETTINGS_ROWS = 20;
const TIME_HEADING = /^(t|time|zeit|temps|seconds?)[\s_/([]*(in )?(.?s)?[)\]]?$/i;

export function cellsOf(line: string, separator: string): string[] {
  if (separator === " ") return line.trim().split(/\s+/);
  const cells = [""];
  line.split('"').forEach((piece, index) => {
    const [head, ...rest] = index % 2 === 1 ? [piece] : piece.split(separator);
    cells[cells.length - 1] += head;
    for (const cell of rest) cells.push(cell);
  });
  return cells.map((cell) => cell.trim());
}

/** With a decimal point or comma; NaN for anything else. Scopes do not group thousands. */
export function numberIn(cell: string): number {
  const text = cell.replace(",", ".").replaceAll("\u2212", "-");
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
}

/** The samples start at the first row that has a number for the time and one beside it. */
export function findSamples(text: string, file?: string): SampleTable {
  const lines = text.normalize("NFKC").split(/\r\n?|\n/);
  for (let first = 0; first < lines.length; first++) {
    for (const separator of SEPARATORS) {
      const cells = cellsOf(lines[first], separator);
      const hasSettings = /^record length/i.test(cells[0]);
      const timeColumn = hasSettings ? BESIDE_SETTINGS : cells.findIndex((cell) => cell !== "");
      const isNumber = (column: number): boolean => !Number.isNaN(numberIn(cells[column] ?? ""));
      if (!isNumber(timeColumn)) continue;
      if (!isNumber(timeColumn + 1)) {
        // A damaged first sample must be reported, and not pass for a header line.
        const next = cellsOf(lines[first + 1] ?? "", separator).slice(timeColumn, timeColumn + 2);
        if (cells.length < 2 || next.length < 2 || next.some((cell) => Number.isNaN(numberIn(cell))))
          continue;
      }
      const rows = (hasSettings ? lines.slice(first, first + SETTINGS_ROWS) : lines.slice(0, first))
        .map((line) => cellsOf(line, separator).slice(0, hasSettings ? 2 : undefined))
        .filter((row) => row.some((cell) => cell !== ""));
      const [heading = [], last = []] = rows.slice(-2).map((row) => row.slice(timeColumn));
      const isHeading = TIME_HEADING.test(heading[0] ?? "") && /^\p{L}/u.test(heading[1] ?? "");
      // A value right under the headings is a sample, even if its time is damaged.
      if (isHeading && !Number.isNaN(numberIn(last[1] ?? ""))) {
        return { lines, first: first - 1, separator, timeColumn, header: rows.slice(0, -1) };
      }
      return { lines, first, separator, timeColumn, header: rows };
    }
  }
  throw new InputError("no row holds a time and a value", "Save the waveform as CSV with a column of times", {
    file,
  });
}
