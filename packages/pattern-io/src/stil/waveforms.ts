import { InputError, X } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import type { Signals } from "./signals.js";
import type { Statement } from "./syntax.js";

/** What a waveform character makes a signal do in one cycle. Times are in seconds from its start. */
export interface Waveform {
  /** The levels that it drives, in order of time; `X` when unknown or off. */
  readonly drives: readonly { readonly time: number; readonly level: number }[];
  readonly strobe?: { readonly time: number; readonly level: number };
}

/** Per signal, by character. */
export type WaveformTable = readonly (ReadonlyMap<string, Waveform> | undefined)[];

const events = (level: number, names: string): [string, number][] =>
  names.split(" ").map((name) => [name, level]);
const DRIVES = new Map([
  ...events(0, "D ForceDown"),
  ...events(1, "U ForceUp"),
  ...events(X, "N Z ForceUnknown ForceOff"),
]);
const STROBES = new Map([
  ...events(0, "L l CompareLow CompareLowWindow"),
  ...events(1, "H h CompareHigh CompareHighWindow"),
]);
const SECONDS: Readonly<Record<string, number>> = { f: 1e-15, p: 1e-12, n: 1e-9, u: 1e-6, m: 1e-3, "": 1 };

function timeOf({ words, line }: Statement, file?: string): number {
  const [, digits, prefix = ""] =
    /^'([\d.]+(?:e-?\d+)?)(?:([fpnum]?)s)?'$/.exec(words[0].replace(/\s/g, "")) ?? [];
  const time = Number(digits) * SECONDS[prefix];
  if (time >= 0) return time;
  throw new InputError(
    `${quote(words[0])} is not a plain time`,
    "Write a number and a unit, such as '40ns'",
    { file, line },
  );
}

/** The waveform of the character at `position` in a definition such as `01 { '0ns' D/U; }`. */
function waveformOf(definition: readonly Statement[], position: number, file?: string): Waveform {
  const drives: { time: number; level: number }[] = [];
  let strobe: Waveform["strobe"];
  for (const event of definition) {
    const choices = event.words.slice(1).join("").split("/");
    const name = choices[choices.length > 1 ? position : 0];
    const [time, driven, expected] = [timeOf(event, file), DRIVES.get(name), STROBES.get(name)];
    if (driven !== undefined) drives.push({ time, level: driven });
    if (expected !== undefined) strobe = { time, level: expected };
  }
  return { drives: drives.sort((a, b) => a.time - b.time), strobe };
}

export function readWaveformTable({ block = [] }: Statement, signals: Signals, file?: string): WaveformTable {
  const table = signals.names.map(() => new Map<string, Waveform>());
  for (const { words, line, block: entries = [] } of block) {
    if (words[0].startsWith("Inherit")) {
      throw new InputError("inherited waveforms are not supported", "Write the table out in full", {
        file,
        line,
      });
    }
    if (words[0] !== "Waveforms") continue;
    for (const entry of entries) {
      const members = signals.resolve(entry.words[0], entry.line);
      for (const { words, block: definition = [] } of entry.block ?? []) {
        [...words[0]].forEach((character, position) => {
          const waveform = waveformOf(definition, position, file);
          for (const signal of members) table[signal].set(character, waveform);
        });
      }
    }
  }
  return table;
}
