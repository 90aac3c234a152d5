// A waveform table says what each character makes each signal do in a cycle.
import { InputError } from "@atspeed/circuit";
import { Level } from "@atspeed/design";
import { quote } from "@atspeed/text";
import { refuse, type Statement } from "./syntax.js";
import { timeOf, type Variables } from "./times.js";

/** As the level of a drive: the last that was driven, before the pin was let go. */
export const PRIOR = 4;

export interface TimedLevel {
  /** In ns from the start of the cycle. */
  readonly time: number;
  readonly level: Level | typeof PRIOR;
}

/** What a waveform character makes a signal do in one cycle, in order of time. */
export interface Waveform {
  readonly drives: readonly TimedLevel[];
  readonly strobes: readonly TimedLevel[];
  /** Why it cannot be replayed. That matters only if a pattern uses it. */
  readonly refusal?: InputError;
}

export const IDLE: Waveform = { drives: [], strobes: [] };

/** By the code of the character. Signals that are given the same definitions share one. */
export type WaveformSet = ReadonlyMap<number, Waveform>;

export interface WaveformTable {
  readonly period: number;
  /** Per signal. */
  readonly waveforms: readonly WaveformSet[];
}

interface TableContext {
  readonly signalCount: number;
  readonly variables: Variables;
  signalsOf(entry: Statement): readonly number[];
  /** The statement of the table that an `InheritWaveformTable` names. */
  parentOf(entry: Statement): Statement;
}

const events = <Meaning>(meaning: Meaning, names: string): [string, Meaning][] =>
  names.split(" ").map((name) => [name, meaning]);
const DRIVES = new Map<string, TimedLevel["level"]>([
  ...events(Level.Low, "D ForceDown"),
  ...events(Level.High, "U ForceUp"),
  ...events(Level.Unknown, "N ForceUnknown"),
  ...events(Level.Floating, "Z ForceOff"),
  ...events<typeof PRIOR>(PRIOR, "P ForcePrior"),
]);
const STROBES = new Map<string, Level>([
  ...events(Level.Low, "L l CompareLow CompareLowWindow"),
  ...events(Level.High, "H h CompareHigh CompareHighWindow"),
  ...events(Level.Floating, "T t CompareOff CompareOffWindow"),
]);
const WINDOW = /^[lht]$|Window$/;
/** These expect no one level, so they can detect nothing. */
const INERT = /^([XxVvRGQM]|Compare(Unknown|Valid|ValidWindow)|Expect(Low|High|Off)|Marker)$/;
const MOST_EVENTS = 64;
const MOST_PARENTS = 16;

interface Event {
  readonly time: number;
  readonly name: string;
  readonly statement: Statement;
}

interface Definition {
  readonly signals: readonly number[];
  /** By the code of the character, in order of time. */
  readonly events: ReadonlyMap<number, readonly Event[]>;
}

/** The period and the definitions of a table, after those that it inherits. */
function partsOf(table: Statement, context: TableContext, budget: { parents: number }): Statement[] {
  return (table.block ?? []).flatMap((part) => {
    const [keyword] = part.words;
    if (keyword === "Period" || keyword === "Waveforms") return part;
    if (keyword !== "InheritWaveformTable")
      refuse(
        `${quote(keyword)} in a waveform table is not supported`,
        "Write the waveforms out in full",
        part,
      );
    if (--budget.parents < 0)
      refuse("waveform tables inherit too often", "Check that none inherits itself", part);
    return partsOf(context.parentOf(part), context, budget);
  });
}

/** Reads a definition such as `01 { '0ns' D/U; }`. An event's label stands for its time in what follows. */
function eventsOf(
  definition: Statement,
  variables: Variables,
  labels: Map<string, string>,
): Definition["events"] {
  const { words, block = [] } = definition;
  if (!definition.block || words.length > 1 || !/^\w+$/.test(words[0]) || block.length > MOST_EVENTS)
    refuse(
      `${quote(words.join(" "))} is not supported as a waveform`,
      `Write characters, and up to ${MOST_EVENTS} events in braces`,
      definition,
    );
  const characters = [...new Set(words[0])];
  const lists = characters.map((): Event[] => []);

  const times: number[] = [];
  for (const statement of block) {
    const [written, ...rest] = statement.words;
    const time = timeOf(
      written,
      (name, place) => labels.get(name) ?? variables(name, place),
      statement,
      times,
    );
    times.push(time);
    if (statement.label) labels.set(statement.label, `${time}ns`);

    const names = rest.join("").split("/");
    if (names.length > 1 && names.length !== characters.length)
      refuse(
        `${quote(words[0])} is given ${names.length} events at one time`,
        "Give one, or one per character",
        statement,
      );
    lists.forEach((list, at) => list.push({ time, name: names[names.length > 1 ? at : 0], statement }));
  }
  return new Map(
    characters.map((character, at) => [character.charCodeAt(0), lists[at].sort((a, b) => a.time - b.time)]),
  );
}

/** A window is read where it opens, and again where it closes if some pin is driven in between. */
function waveformOf(list: readonly Event[], period: number, driveTimes: readonly number[]): Waveform {
  const [drives, strobes]: TimedLevel[][] = [[], []];
  for (const [at, { time, name, statement }] of list.entries()) {
    const [driven, expected] = [DRIVES.get(name), STROBES.get(name)];
    if (INERT.test(name)) continue;
    if ((driven ?? expected) === undefined || time > period) {
      const problem =
        time > period
          ? `an event at ${time} ns lies beyond the period`
          : `the event ${quote(name)} is not supported`;
      return {
        ...IDLE,
        refusal: new InputError(problem, "Use drives and compares within the cycle", statement),
      };
    }

    if (driven !== undefined) drives.push({ time, level: driven });
    if (expected === undefined) continue;
    strobes.push({ time, level: expected });
    const close = Math.min(
      period,
      list.slice(at + 1).find((later) => !DRIVES.has(later.name))?.time ?? period,
    );
    if (WINDOW.test(name) && driveTimes.some((each) => each >= time && each < close))
      strobes.push({ time: close, level: expected });
  }
  return { drives, strobes };
}

export function readWaveformTable(table: Statement, context: TableContext): WaveformTable {
  const { variables } = context;
  const parts = partsOf(table, context, { parents: MOST_PARENTS });
  const labels = new Map<string, string>();
  const definitions = parts
    .flatMap(({ words, block = [] }) => (words[0] === "Waveforms" ? block : []))
    .flatMap((entry): Definition[] => {
      if (!entry.block)
        refuse(
          `${quote(entry.words.join(" "))} is not supported among waveforms`,
          "Write them out in full",
          entry,
        );
      const signals = context.signalsOf(entry);
      return entry.block.map((definition) => ({ signals, events: eventsOf(definition, variables, labels) }));
    });

  const all = definitions.flatMap((definition) => [...definition.events.values()].flat());
  const driveTimes = [...new Set(all.filter(({ name }) => DRIVES.has(name)).map(({ time }) => time))];
  const stated = parts.findLast(({ words }) => words[0] === "Period");
  // A table with no period lasts until its last event.
  const period = stated
    ? timeOf(stated.words[1] ?? "", variables, stated)
    : all.reduce((latest, { time }) => Math.max(latest, time), 0);

  const waveforms = new Array<WaveformSet>(context.signalCount).fill(new Map());
  for (const { signals, events } of definitions) {
    const added = Array.from(events, ([code, list]) => [code, waveformOf(list, period, driveTimes)] as const);
    const extended = new Map<WaveformSet, WaveformSet>();
    for (const signal of signals) {
      const before = waveforms[signal];
      if (!extended.has(before)) extended.set(before, new Map([...before, ...added]));
      waveforms[signal] = extended.get(before)!;
    }
  }
  return { period, waveforms };
}

/** Two characters on one signal, as `\j` joins them for a two-way pin: one drives it, and one compares it. */
export function joined(first: Waveform, second: Waveform): Waveform {
  const [driver, reader] =
    first.strobes.length > 0 && second.strobes.length === 0 ? [second, first] : [first, second];
  return {
    drives: driver.drives.length > 0 ? driver.drives : reader.drives,
    strobes: reader.strobes,
    refusal: first.refusal ?? second.refusal,
  };
}
