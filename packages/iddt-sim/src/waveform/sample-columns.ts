// What each column of a capture holds, as far as its headings tell, and which two to read.
import { InputError } from "@atspeed/circuit";
import type { SampleTable } from "./sample-table.js";

/** In ns. */
export const TIME_UNITS = { s: 1e9, ms: 1e6, us: 1e3, ns: 1, ps: 1e-3 } as const;
/** In mA or mV. */
export const VALUE_UNITS = { A: 1e3, mA: 1, uA: 1e-3, nA: 1e-6, V: 1e3, mV: 1, uV: 1e-3 } as const;

const SPELLED: Record<string, string> = { second: "s", sec: "s", volt: "V", amp: "A", ampere: "A" };
const TIME = /^(t|time|zeit|temps|seconds?)(?![a-z])/i;
const NUMBERING = /^(#|n|nr?o?\.?|index|idx|sequence|(sample|point)s?[ _]?(#|no\.?|nr\.?|number|index)?)$/i;
/** SPICE names a vector by what it measures. */
const SPICE_NAMES = [
  [/^-?i\(.*\)$|#branch$/i, "A"],
  [/^-?v\(.*\)$/i, "V"],
] as const;

interface Columns {
  readonly time: number;
  readonly value: number;
  /** Of the value: how many columns it stands after the first time. */
  readonly channel: number;
  /** Why another column might have been meant. */
  readonly doubt?: string;
}

/** A column's name, and its unit if that has a row of its own. Last row first. */
function headingsOf({ header }: SampleTable, column: number): string[] {
  return header
    .slice(-2)
    .reverse()
    .map((cells) => cells[column] ?? "");
}

/** As in `Time (ns)`, `time_ns`, `C1 in V` or `Volt`. */
function unitOf<Unit extends string>(heading: string, units: Record<Unit, number>): Unit | undefined {
  // The letter in "Channel A" is a name, not a unit.
  const word =
    SPICE_NAMES.find(([pattern]) => pattern.test(heading))?.[1] ??
    /(?:^|[([_/]|(?<!channel|kanal|ch|trace) )\s*([a-zµμ]+)\s*[)\]]?$/i.exec(heading.slice(-80))?.[1];
  if (word === undefined) return undefined;

  const plain = word.replace(/[µμ]/, "u").toLowerCase();
  const singular = plain.replace(/s$/, "");
  const symbol = Object.hasOwn(SPELLED, singular) ? SPELLED[singular] : plain;
  return (Object.keys(units) as Unit[]).find((each) => each.toLowerCase() === symbol.toLowerCase());
}

/** The unit in a "Vertical Units" or "Horizontal Units" row, or else in the column's headings. */
export function unitIn<Unit extends string>(
  table: SampleTable,
  column: number,
  units: Record<Unit, number>,
  axis: "Horizontal" | "Vertical",
): Unit | undefined {
  const stated = table.header.find(([name]) => name.toLowerCase().startsWith(`${axis.toLowerCase()} unit`));
  const isOwnCell = axis === "Vertical" && !table.hasSettings && stated?.[column];
  const cells = [(isOwnCell ? stated[column] : stated?.[1]) ?? "", ...headingsOf(table, column)];
  return cells.map((cell) => unitOf(cell, units)).find((unit) => unit !== undefined);
}

function kindOf(table: SampleTable, column: number): "time" | "numbering" | "value" {
  // The row above the nearest heading may be a setting, which says nothing of this column.
  const headings = table.hasSettings ? [] : headingsOf(table, column).filter(Boolean).slice(0, 1);
  if (headings.some((heading) => unitOf(heading, VALUE_UNITS))) return "value";
  if (headings.some((heading) => TIME.test(heading) || unitOf(heading, TIME_UNITS))) return "time";
  if (headings.some((heading) => NUMBERING.test(heading))) return "numbering";

  // With no headings, ngspice still repeats the times before each vector.
  const { firstRows, firstColumn } = table;
  const repeatsTimes =
    firstRows.length > 2 && firstRows.every((cells) => cells[column] === cells[firstColumn]);
  return column > firstColumn + 1 && repeatsTimes ? "time" : "value";
}

/** `hasClock` says that the header turns numbers of samples into times. */
export function findColumns(
  table: SampleTable,
  options: { readonly file?: string; readonly channel?: number; readonly shunt?: number },
  hasClock: boolean,
): Columns {
  const { firstRows, firstColumn } = table;
  const place = { file: options.file, line: table.first + 1 };
  const columns = [...firstRows[0].keys()].filter(
    (at) => at >= firstColumn && firstRows.some((cells) => cells[at]),
  );
  const kinds = new Map(columns.map((column) => [column, kindOf(table, column)]));

  const isNumbered = kinds.get(firstColumn) === "numbering";
  const named = columns.find((column) => kinds.get(column) === "time");
  const startsWithValues = headingsOf(table, firstColumn).some((heading) => unitOf(heading, VALUE_UNITS));
  const first = hasClock || !(isNumbered || startsWithValues) ? firstColumn : named;
  if (first === undefined) {
    const problem = `the first column ${isNumbered ? "numbers the samples" : "holds values"}, and no column is headed as times`;
    throw new InputError(problem, "Save the capture with a column of times", place);
  }

  // Channels count from the times, so one before them is read only where it is the only one.
  const others = columns.filter((column) => column !== first && kinds.get(column) === "value");
  const values = others.length === 1 ? others : others.filter((column) => column > first);
  const describe = (column: number): string =>
    `${column - first} ${JSON.stringify(headingsOf(table, column).find(Boolean)?.slice(0, 40) ?? "")}`.replace(
      ' ""',
      "",
    );
  const channels = values.slice(0, 8).map(describe).join(", ");

  // Volts are a current only across a shunt.
  const fitting = values.filter((column) => {
    const unit = unitIn(table, column, VALUE_UNITS, "Vertical");
    return unit === undefined || unit.endsWith("V") === (options.shunt !== undefined);
  });
  const value =
    options.channel === undefined ? (fitting[0] ?? values[0] ?? first + 1) : first + options.channel;
  if ((kinds.get(value) ?? "value") !== "value") {
    const problem = `channel ${value - first} holds ${kinds.get(value) === "time" ? "times" : "the numbers of samples"}`;
    throw new InputError(
      problem,
      channels ? `Choose one of the channels ${channels}` : "Save the values too",
      place,
    );
  }

  // What `writeWaveformCsv` gives for an injected fault is known by its headings, and stands for its fault-free trace.
  const isSimulated =
    fitting.map((column) => headingsOf(table, column)[0]).join() === "good (mA),faulty (mA)";
  const isInDoubt = options.channel === undefined && fitting.length > 1 && !isSimulated;
  return {
    time:
      columns.findLast((column) => column > first && column < value && kinds.get(column) === "time") ?? first,
    value,
    channel: value - first,
    doubt: isInDoubt
      ? `any of the channels ${channels} could be the current. Choose one with \`channel\``
      : undefined,
  };
}
