import { InputError } from "@atspeed/circuit";

/** Where the samples stand in a CSV file. */
export interface SampleTable {
  readonly lines: readonly string[];
  /** The index of the first line of samples. */
  readonly first: number;
  readonly separator: string;
  /** The first that holds samples. */
  readonly firstColumn: number;
  /** The header is names and values of settings beside the samples, and heads no column. */
  readonly hasSettings: boolean;
  /** The cells of the first few samples. */
  readonly firstRows: readonly string[][];
  /** The cells of the rows that describe the samples, without the blank rows. */
  readonly header: readonly string[][];
}

/** The comma comes after those that allow a decimal comma. A space stands for any run of blanks. */
const SEPARATORS = [";", "\t", "|", ",", " "];
/** Some Tektronix scopes keep their settings in the first three columns, beside the samples. */
const BESIDE_SETTINGS = 3;
const SETTINGS_ROWS = 20;
const FIRST_ROWS = 8;
const MOST_LINES = 2 ** 24;
const RULE = /^[-=_\s]*$/;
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

/** Between blanks, a unit in brackets belongs to the word before it. ngspice puts tabs only between its numbers. */
function headingCells(line: string, separator: string): string[] {
  const text = line.replace(/^\s*[#%]\s+/, "");
  const hasBlanks = separator === " " || (separator === "\t" && !text.includes("\t"));
  return hasBlanks ? text.trim().split(/\s+(?![([\s])/) : cellsOf(text, separator);
}

function linesOf(text: string, file?: string): string[] {
  const lines = text.normalize("NFKC").split(/\r\n?|\n/, MOST_LINES + 1);
  if (lines.length <= MOST_LINES) return lines;
  throw new InputError(`the capture has over ${MOST_LINES} lines`, "Crop it to one launch", { file });
}

/** The samples start at the first row that has two numbers side by side. */
export function findSamples(text: string, file?: string): SampleTable {
  const lines = linesOf(text, file);
  for (let at = 0; at < lines.length; at++) {
    for (const separator of /\d/.test(lines[at]) ? SEPARATORS : []) {
      const cells = cellsOf(lines[at], separator);
      const hasSettings = /^record length/i.test(cells[0]);
      const firstColumn = hasSettings ? BESIDE_SETTINGS : cells.findIndex((cell) => cell !== "");
      const isNumber = (column: number): boolean => !Number.isNaN(numberIn(cells[column] ?? ""));
      if (!isNumber(firstColumn)) continue;
      if (!isNumber(firstColumn + 1)) {
        // A damaged first sample must be reported, and not pass for a header line.
        const next = cellsOf(lines[at + 1] ?? "", separator).slice(firstColumn, firstColumn + 2);
        if (cells.length < 2 || next.length < 2 || next.some((cell) => Number.isNaN(numberIn(cell))))
          continue;
      }

      const rows = (hasSettings ? lines.slice(at, at + SETTINGS_ROWS) : lines.slice(0, at))
        .filter((line) => !RULE.test(line))
        .map((line) => (hasSettings ? cellsOf(line, separator).slice(0, 2) : headingCells(line, separator)))
        .filter((row) => row.some((cell) => cell !== ""));
      const [heading = [], last = []] = rows.slice(-2).map((row) => row.slice(firstColumn));
      const isHeading = TIME_HEADING.test(heading[0] ?? "") && /^\p{L}/u.test(heading[1] ?? "");
      // A value right under the headings is a sample, even if its time is damaged.
      const isLate = isHeading && !Number.isNaN(numberIn(last[1] ?? ""));
      const [first, header] = isLate ? [at - 1, rows.slice(0, -1)] : [at, rows];

      const firstRows = lines
        .slice(at, at + FIRST_ROWS)
        .map((line) => cellsOf(line, separator))
        .filter((row) => !Number.isNaN(numberIn(row[firstColumn] ?? "")));
      return { lines, first, separator, firstColumn, hasSettings, firstRows, header };
    }
  }
  throw new InputError("no row holds a time and a value", "Save the waveform as CSV with a column of times", {
    file,
  });
}

/** Returns the test for lines among the samples that hold none: blank ones, comments, and the headings of a new page. */
export function fillerTest({
  lines,
  first,
  firstColumn,
}: SampleTable): (line: string, cells: readonly string[]) => boolean {
  const headings = new Set(lines.slice(Math.max(0, first - SETTINGS_ROWS), first).map((line) => line.trim()));
  // A spreadsheet writes #DIV/0! or #N/A in place of a number.
  const isComment = ([start, next = ""]: readonly string[]): boolean =>
    start.startsWith("#") && !(/^#[^\s\d]\S*$/.test(start) && /^[-+#.\d]/.test(next));
  return (line, cells) =>
    cells.slice(firstColumn).every((cell) => cell === "") || isComment(cells) || headings.has(line.trim());
}
