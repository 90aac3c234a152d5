import { InputError } from "@atspeed/circuit";
import { findColumns, TIME_UNITS, unitIn, VALUE_UNITS } from "./sample-columns.js";
import { cellsOf, fillerTest, findSamples, numberIn, type SampleTable } from "./sample-table.js";
import { chargeOf, type Waveform } from "./waveform.js";

export interface WaveformCsvOptions {
  readonly file?: string;
  /** Which column of values to read, counted from 1 after the time. Default: the first whose unit fits. */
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
  /** The file has the current that the chip draws as negative, as SPICE has that of a supply. */
  readonly invert?: boolean;
  readonly onWarning?: (message: string) => void;
  /** Hears why the column or the sign may be wrong. Such a capture must not pass. Default: `onWarning`. */
  readonly onDoubt?: (message: string) => void;
}

/** Reads a current waveform as oscilloscopes and spreadsheets save it. */
export function parseWaveformCsv(text: string, options: WaveformCsvOptions = {}): Waveform {
  const { file, shunt, launch = 0, baseline = 0, onDoubt = options.onWarning } = options;
  if (shunt !== undefined && !(shunt > 0))
    throw new InputError(`the shunt is ${shunt} ohms`, "Give a resistance above 0");
  const table = findSamples(text, file);
  const { lines, first, separator } = table;
  const clock = sampleClock(table);
  const { time: timeColumn, value: valueColumn, channel, doubt } = findColumns(table, options, !!clock);
  const assume = <Unit extends string>(unit: Unit, what: string): Unit => {
    options.onWarning?.(`${file ?? "the waveform"} names no unit for its ${what}: taking ${unit}.`);
    return unit;
  };
  const timeUnit =
    options.timeUnit ??
    unitIn(table, timeColumn, TIME_UNITS, "Horizontal") ??
    (clock ? "s" : assume("s", "times"));
  const valueUnit =
    options.valueUnit ??
    unitIn(table, valueColumn, VALUE_UNITS, "Vertical") ??
    assume(shunt ? "V" : "A", "values");
  if (valueUnit.endsWith("V") !== (shunt !== undefined)) {
    const remedy = shunt ? "Leave out the shunt" : "Give the shunt's resistance, or the unit of current";
    throw new InputError(`the samples are in ${valueUnit}`, remedy, { file, line: first + 1 });
  }

  const scale = ((options.invert ? -1 : 1) * VALUE_UNITS[valueUnit]) / (shunt ?? 1);
  const isFiller = fillerTest(table);
  const [times, currents]: number[][] = [[], []];
  for (let index = first; index < lines.length; index++) {
    const cells = cellsOf(lines[index], separator);
    if (isFiller(lines[index], cells)) continue;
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
    currents.push(read(valueColumn, `value for channel ${channel}`) * scale - baseline);
  }
  if (!(times[times.length - 1] > times[0])) {
    throw new InputError(
      "the samples span no time",
      "Save the whole capture, with enough digits in its times",
      { file },
    );
  }

  const waveform = { time: Float64Array.from(times), current: Float64Array.from(currents) };
  for (const reason of [doubt, doubtOfSign(waveform)])
    if (reason) onDoubt?.(`${file ?? "the waveform"}: ${reason}.`);
  return waveform;
}

/** The limits are upper ones, so a pulse that points down would pass them all. */
function doubtOfSign(waveform: Waveform): string | undefined {
  const { current } = waveform;
  // A pulse stands out from the level at which the capture starts, whatever offset the probe has.
  const rise = current.reduce((most, value) => Math.max(most, value - current[0]), 0);
  const fall = current.reduce((most, value) => Math.max(most, current[0] - value), 0);
  const pointsDown = fall > rise && current[current.length - 1] - current[0] > -fall / 2;
  if (chargeOf(waveform) >= 0 && !pointsDown) return undefined;
  return "the current flows the wrong way. Give `invert` if the chip's draw is negative there, or check `baseline`";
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
