import { InputError } from "@atspeed/circuit";
import { Level } from "@atspeed/design";
import type { Signals } from "./signals.js";
import type { Statement } from "./syntax.js";
import { timeOf } from "./times.js";

export interface TimedLevel {
  /** In ns from the start of the cycle. */
  readonly time: number;
  readonly level: Level;
}

/** What a waveform character makes a signal do in one cycle, in order of time. */
export interface Waveform {
  readonly drives: readonly TimedLevel[];
  readonly strobes: readonly TimedLevel[];
}

export const IDLE: Waveform = { drives: [], strobes: [] };

export interface WaveformTable {
  readonly period: number;
  /** Per signal, by character. */
  readonly waveforms: readonly (ReadonlyMap<string, Waveform> | undefined)[];
}

const events = (level: Level, names: string): [string, Level][] =>
  names.split(" ").map((name) => [name, level]);
const DRIVES = new Map([
  ...events(Level.Low, "D ForceDown"),
  ...events(Level.High, "U ForceUp"),
  ...events(Level.Unknown, "N ForceUnknown"),
  ...events(Level.Floating, "Z ForceOff"),
]);
const STROBES = new Map([
  ...events(Level.Low, "L l CompareLow CompareLowWindow"),
  ...events(Level.High, "H h CompareHigh CompareHighWindow"),
  ...events(Level.Floating, "T t CompareOff CompareOffWindow"),
]);

/** The waveform of the character at `position` in a definition such as `01 { '0ns' D/U; }`. */
function waveformOf(definition: readonly Statement[], times: readonly number[], position: number): Waveform {
  const levelsOf = (levels: ReadonlyMap<string, Level>): TimedLevel[] =>
    definition
      .flatMap(({ words }, at) => {
        const choices = words.slice(1).join("").split("/");
        const level = levels.get(choices[choices.length > 1 ? position : 0]);
        return level === undefined ? [] : [{ time: times[at], level }];
      })
      .sort((a, b) => a.time - b.time);
  return { drives: levelsOf(DRIVES), strobes: levelsOf(STROBES) };
}

export function readWaveformTable(
  { block = [] }: Statement,
  signals: Signals,
  variables: ReadonlyMap<string, string>,
  file?: string,
): WaveformTable {
  const waveforms = signals.names.map(() => new Map<string, Waveform>());
  // A table with no period lasts until its last event.
  let period = 0;

  for (const { words, line, block: entries = [] } of block) {
    if (words[0].startsWith("Inherit"))
      throw new InputError("inherited waveforms are not supported", "Write the table out in full", {
        file,
        line,
      });
    if (words[0] === "Period") period = Math.max(period, timeOf(words[1] ?? "", variables, { file, line }));
    if (words[0] !== "Waveforms") continue;

    for (const entry of entries) {
      const members = signals.resolve(entry.words[0], entry.line);
      for (const { words, block: definition = [] } of entry.block ?? []) {
        const times = definition.map((event) =>
          timeOf(event.words[0], variables, { file, line: event.line }),
        );
        period = times.reduce((latest, time) => Math.max(latest, time), period);
        [...words[0]].forEach((character, position) => {
          const waveform = waveformOf(definition, times, position);
          for (const signal of members) waveforms[signal].set(character, waveform);
        });
      }
    }
  }
  return { period, waveforms };
}

/** Two characters on one signal, as `\j` joins them for a two-way pin: one drives it, and one compares it. */
export function joined(first: Waveform, second: Waveform): Waveform {
  return {
    drives: first.drives.length > 0 ? first.drives : second.drives,
    strobes: second.strobes.length > 0 ? second.strobes : first.strobes,
  };
}
