import { InputError } from "@atspeed/circuit";
import { cellsOf, findSamples, numberIn, type SampleTable } from "./sample-table.js";
import type { Waveform } from "./waveform.js";

/** In ns. */
const TIME_UNITS = { s: 1e9, ms: 1e6, us: 1e3, ns: 1, ps: 1e-3 } as const;
/** In mA or mV. */
const VALUE_UNITS = { A: 1e3, mA: 1, uA: 1e-3, nA: 1e-6, V: 1e3, mV: 1, uV: 1e-3 } as const;
const SPELLED: Record<string, string> = { second: "s", sec: "s", volt: "V", amp: "A", ampere: "A" };

export interface WaveformCsvOptions {
  readonly file?: string;
  /** Which column of values to read, counted from 1 after the time. Default: 1. */
  readonly channel?: number;
  /** Default: what the header says, or seconds. */
  readonly timeUnit?: keyof typeof TIME_UNITS;
  /** Default: what the header says, or volts when there is a shunt and amperes when not. */
  readonly valueUnit?: keyof typeof VALUE_UNITS;
  /** The ohms across which a voltage was measured. */
  readonly shunt?: number;
  /** The time of the launch edge in the file, in ns. Default: 0. */
  readonly launch?: number;
  /** The quiescent mA to take off every sample. Default: 0. */
  readonly baseline?: number;
  readonly onWarning?: (message: string) => void;
}

/** Reads a current waveform as oscilloscopes and spreadsheets save it. */
export function parseWaveformCsv(text: string, options: WaveformCsvOptions = {}): Waveform {
  const { file, channel = 1, shunt, launch = 0, baseline = 0 } = options;
  if (shunt !== undefined && !(shunt > 0))
    throw new InputError(`the shunt is ${shunt} ohms`, "Give a resistance above 0");
  const table = findSamples(text, file);
  const { lines, first, separator, timeColumn, header } = table;
  const valueColumn = timeColumn + channel;
  const clock = sampleClock(table);
  const assume = <Unit extends string>(unit: Unit, what: string): Unit => {
    options.onWarning?.(`${file ?? "the waveform"} names no unit for its ${what}: taking ${unit}.`);
    return unit;
  };
  const timeUnit =
    options.timeUnit ??
    unitIn(header, timeColumn, TIME_UNITS, "Horizontal") ??
    (clock ? "s" : assume("s", "times"));
  const valueUnit =
    options.valueUnit ??
    unitIn(header, valueColumn, VALUE_UNITS, "Vertical") ??
    assume(shunt ? "V" : "A", "values");
  if (valueUnit.endsWith("V") !== (shunt !== undefined)) {
    const remedy = shunt ? "Leave out the shunt" : "Give the shunt's resistance, or the unit of current";
    throw new InputError(`the samples are in ${valueUnit}`, remedy, { file, line: first + 1 });
  }

  const [times, currents]: number[][] = [[], []];
  for (let index = first; index < lines.length; index++) {
    const cells = cellsOf(lines[index], separator);
    if (cells.slice(timeColumn).every((cell) => cell === "") || cells[0].startsWith("#")) continue;
    const place = { file, line: index + 1 };
    const read = (column: number, what: string): number => {
      const value = numberIn(cells[column] ?? "");
      if (Number.isFinite(value)) return value;
      if (!cells[column])
        throw new InputError(`the row has no ${what}`, "Complete the row, or choose another channel", place);
      const remedy = "Correct or delete the row; if the scope clipped, measure again with a wider range";
      throw new InputError(
        `the ${what} ${JSON.stringify(cells[column].slice(0, 40))} is not a finite number`,
        remedy,
        place,
      );
    };
    const stamp = read(timeColumn, "time");
    const time = (clock ? clock.start + clock.increment * stamp : stamp) * TIME_UNITS[timeUnit] - launch;
    if (time < times[times.length - 1]) {
      throw new InputError(
        "the time goes backwards",
        "Save one capture per file, with ascending times in the first column",
        place,
      );
    }
    times.push(time);
    currents.push(
      (read(valueColumn, `value for channel ${channel}`) * VALUE_UNITS[valueUnit]) / (shunt ?? 1) - baseline,
    );
  }
  if (!(times[times.length - 1] > times[0])) {
    throw new InputError(
      "the samples span no time",
      "Save the whole capture, with enough digits in its times",
      { file },
    );
  }
  return { time: Float64Array.from(times), current: Float64Array.from(currents) };
}

/** Some scopes number their samples, and give the first time and the step under "Start" and "Increment". */
function sampleClock({ header }: SampleTable): { start: number; increment: number } | undefined {
  for (let row = 0; row + 1 < header.length; row++) {
    const under = (name: string): number =>
      numberIn(header[row + 1][header[row].findIndex((cell) => cell.toLowerCase() === name)] ?? "");
    const [start, increment] = [under("start"), under("increment")];
    if (Number.isFinite(start) && increment > 0) return { start, increment };
  }
  return undefined;
}

/** The unit in a column's heading, as in `Time (ns)`, `time_ns`, `C1 in V` or `Volt`, or in a "Vertical Units" row. */
function unitIn<Unit extends string>(
  header: readonly string[][],
  column: number,
  units: Record<Unit, number>,
  axis: "Horizontal" | "Vertical",
): Unit | undefined {
  const stated = header.find(([name]) => name.toLowerCase().startsWith(`${axis.toLowerCase()} unit`));
  const headings = header.slice(-2).map((cells) => cells[column]);
  for (const cell of [
    stated?.[column] && column < 3 && axis === "Vertical" ? stated[column] : stated?.[1],
    ...headings.reverse(),
  ]) {
    // The letter in "Channel A" is a name, not a unit.
    const word = /(?:^|[([_/]|(?<!channel|kanal|ch|trace) )\s*([a-zµμ]+)\s*[)\]]?$/i
      .exec(cell ?? "")?.[1]
      .replace(/[µμ]/, "u")
      .toLowerCase();
    if (word === undefined) continue;
    const singular = word.replace(/s$/, "");
    const symbol = Object.hasOwn(SPELLED, singular) ? SPELLED[singular] : word;
    const unit = (Object.keys(units) as Unit[]).find((each) => each.toLowerCase() === symbol.toLowerCase());
    if (unit) return unit;
  }
  return undefined;
}
