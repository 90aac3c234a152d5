// Turns a sequencer's cycles into the runs of a `Program`.
//
// A simulator plays runs side by side if they differ only in their levels. So a run has an event at every time at
// which any character of its signals acts, and where a character does nothing, the event repeats the pin's level.
import { Level, type PinEvent, type Run } from "@atspeed/design";
import { NO_CHARACTER } from "./arguments.js";
import type { Assignment } from "./assignment.js";
import type { Cycles } from "./sequencer.js";
import type { TesterState } from "./tester-state.js";
import { PRIOR, type TimedLevel, type Waveform, type WaveformSet, type WaveformTable } from "./waveforms.js";

/** A run, and what the file's wording says of its purpose. None of that changes what it does. */
export interface StilRun extends Run {
  readonly file?: string;
  readonly inShiftBlock?: boolean;
  /** Its vector says what an output is to be, if only that it is not compared. */
  readonly namesOutputs?: boolean;
}

export interface SignalPin {
  readonly pin: number;
  readonly direction: "input" | "output" | "inout";
}

type Moment = Pick<PinEvent, "kind" | "time">;

/** As a level in `Moments.levels`: the character does nothing then. */
const NO_EVENT = PRIOR + 1;

/** The moments at which some character of a set acts, and what each does at them. */
class Moments {
  readonly list: readonly Moment[];
  /** By the code of a character: a level per moment. Filled as characters turn up. */
  readonly levels: (Uint8Array | undefined)[] = [];

  constructor(
    set: WaveformSet | undefined,
    readonly isOutput: boolean,
  ) {
    const momentsOf = (kind: Moment["kind"]): Moment[] => {
      const times = [...(set?.values() ?? [])].flatMap((waveform) =>
        levelsOf(waveform, kind).map(({ time }) => time),
      );
      return Array.from(new Set(times), (time) => ({ kind, time }));
    };
    this.list = inOrder([...momentsOf("strobe"), ...(isOutput ? [] : momentsOf("drive"))]);
  }

  learn(code: number, waveform: Waveform): Uint8Array {
    const levelAt = ({ kind, time }: Moment): number =>
      levelsOf(waveform, kind).findLast((level) => level.time === time)?.level ??
      (kind === "strobe" ? Level.Unknown : NO_EVENT);
    return (this.levels[code] = Uint8Array.from(this.list, levelAt));
  }
}

function levelsOf({ drives, strobes }: Waveform, kind: Moment["kind"]): readonly TimedLevel[] {
  return kind === "drive" ? drives : strobes;
}

/** At one time, strobes come first. */
function inOrder<Item extends Moment>(moments: Item[]): Item[] {
  return moments.sort((a, b) => a.time - b.time || Number(a.kind === "drive") - Number(b.kind === "drive"));
}

/** A signal in a shape: per moment of its own, the event and the column that it has there. */
interface Slot {
  readonly signal: number;
  readonly pin: number;
  readonly moments: Moments;
  readonly events: readonly number[];
  readonly columns: readonly number[];
}

/** The events of a run without their levels. */
interface Shape {
  readonly slots: readonly Slot[];
  readonly events: readonly Omit<PinEvent, "values">[];
}

interface TableShapes {
  /** Per signal that is a pin. */
  readonly moments: ReadonlyMap<number, Moments>;
  readonly whole: Shape;
  /** By the vector of a `Shift` block, the last shape of its turns. */
  readonly ofShifts: WeakMap<readonly Assignment[], Shape>;
}

export class RunBuilder {
  /** Per pin, what was last driven on it, and the last such level that was not floating. */
  readonly #driven: Uint8Array;
  readonly #prior: Uint8Array;
  readonly #shapes = new Map<WaveformTable | undefined, TableShapes>();

  constructor(
    /** By signal. A signal that is no pin is left out. */
    private readonly pins: ReadonlyMap<number, SignalPin>,
    /** Per pin, its level before the first cycle. */
    levels: Uint8Array,
    private readonly onDrivenOutput: (signal: number, state: TesterState) => never,
  ) {
    this.#driven = levels;
    this.#prior = levels.map((level) => Math.min(level, Level.Unknown));
  }

  runOf(cycles: Cycles): StilRun {
    const { state, inShiftBlock, vector, shifted, count } = cycles;
    const shapes = this.#shapesOf(state.table);
    const { slots, events } = shifted ? this.#shapeOfShift(shapes, cycles) : shapes.whole;

    // After the first turn of a shift, a signal that keeps its character does the same in every cycle.
    const rows = events.map(() => 1);
    for (const slot of shifted ? slots : [])
      if (shifted?.has(slot.signal)) for (const event of slot.events) rows[event] = count;
    const values = events.map(({ pins }, event) => new Uint8Array(rows[event] * pins.length));

    for (const slot of slots) {
      const codes = shifted?.get(slot.signal);
      if (codes && this.#fillShifted(slot, codes, state, events, values)) continue;

      for (let turn = 0; turn < (codes ? count : 1); turn++) {
        const levels = this.#levelsOf(slot, codes ? codes[turn] : state.codes[slot.signal], state);
        this.#fill(slot, levels, turn, codes ? 1 : count, events, values);
      }
    }

    return {
      cycles: count,
      // A cycle with no waveform table does nothing, but a run must have some length.
      period: state.table?.period || 1,
      events: events.map(({ kind, time, pins }, event) => ({ kind, time, pins, values: values[event] })),
      file: state.place.file,
      line: state.place.line,
      inShiftBlock,
      namesOutputs: vector.some(({ signals }) =>
        signals.some((signal) => shapes.moments.get(signal)?.isOutput),
      ),
    };
  }

  /** Moment by moment, which is quick. False if a character's level depends on the one before. */
  #fillShifted(
    slot: Slot,
    codes: Uint8Array,
    state: TesterState,
    events: Shape["events"],
    values: readonly Uint8Array[],
  ): boolean {
    const known = slot.moments.levels;
    for (let moment = 0; moment < slot.events.length; moment++) {
      const { kind, pins } = events[slot.events[moment]];
      const column = values[slot.events[moment]];
      const most = kind === "drive" ? Level.Unknown : Level.Floating;
      for (let turn = 0, at = slot.columns[moment]; turn < codes.length; turn++, at += pins.length) {
        column[at] = (known[codes[turn]] ?? this.#levelsOf(slot, codes[turn], state))[moment];
        if (column[at] > most) return false;
      }
    }
    // This leaves the pin as the last turn does.
    const last = codes.length - 1;
    this.#fill(slot, this.#levelsOf(slot, codes[last], state), last, 1, events, values);
    return slot.events.length > 0;
  }

  /** Writes one turn, and repeats it for so many. */
  #fill(
    slot: Slot,
    levels: Uint8Array,
    turn: number,
    turns: number,
    events: Shape["events"],
    values: readonly Uint8Array[],
  ): void {
    const { pin, columns } = slot;
    for (let moment = 0; moment < levels.length; moment++) {
      const event = slot.events[moment];
      const { kind, pins } = events[event];
      let level = levels[moment];
      if (kind === "drive") {
        if (level >= PRIOR) level = level === PRIOR ? this.#prior[pin] : this.#driven[pin];
        this.#driven[pin] = level;
        if (level !== Level.Floating) this.#prior[pin] = level;
      }

      const end = Math.min(values[event].length, (turn + turns) * pins.length);
      for (let at = turn * pins.length + columns[moment]; at < end; at += pins.length)
        values[event][at] = level;
    }
  }

  #levelsOf({ signal, moments }: Slot, code: number, state: TesterState): Uint8Array {
    const known = moments.levels[code];
    if (known) return known;

    const waveform = state.waveformOf(signal, code);
    if (moments.isOutput && waveform.drives.some(({ level }) => level <= Level.High))
      this.onDrivenOutput(signal, state);
    return moments.learn(code, waveform);
  }

  #shapesOf(table: WaveformTable | undefined): TableShapes {
    let shapes = this.#shapes.get(table);
    if (shapes) return shapes;

    const shared = [new Map<WaveformSet | undefined, Moments>(), new Map<WaveformSet | undefined, Moments>()];
    const moments = new Map<number, Moments>();
    for (const [signal, { direction }] of this.pins) {
      const [set, isOutput] = [table?.waveforms[signal], direction === "output"];
      const bySet = shared[Number(isOutput)];
      if (!bySet.has(set)) bySet.set(set, new Moments(set, isOutput));
      moments.set(signal, bySet.get(set)!);
    }
    shapes = { moments, whole: this.#shapeOf([...moments.keys()], moments), ofShifts: new WeakMap() };
    this.#shapes.set(table, shapes);
    return shapes;
  }

  /** Signals that do not move only keep the level that the first turn gave them, and are left out. */
  #shapeOfShift({ moments, whole, ofShifts }: TableShapes, { state, vector, shifted }: Cycles): Shape {
    const moving: number[] = [];
    for (const { signal } of whole.slots) {
      if (shifted!.has(signal)) moving.push(signal);
      else if (state.codes[signal] !== NO_CHARACTER) {
        const { drives, strobes } = state.waveformOf(signal);
        if (drives.length > 1 || strobes.length > 0) moving.push(signal);
      }
    }

    const last = ofShifts.get(vector);
    if (last?.slots.length === moving.length && last.slots.every(({ signal }, at) => signal === moving[at]))
      return last;
    const shape = this.#shapeOf(moving, moments);
    ofShifts.set(vector, shape);
    return shape;
  }

  #shapeOf(signals: readonly number[], moments: ReadonlyMap<number, Moments>): Shape {
    const keyOf = ({ kind, time }: Moment): string => `${kind} ${time}`;
    const distinct = [...new Set(signals.map((signal) => moments.get(signal)!))];
    const all = inOrder([
      ...new Map(distinct.flatMap(({ list }) => list).map((each) => [keyOf(each), each])).values(),
    ]);
    const eventOf = new Map(all.map((moment, event) => [keyOf(moment), event]));
    const eventsOf = new Map(
      distinct.map((each) => [each, each.list.map((moment) => eventOf.get(keyOf(moment))!)]),
    );

    const pins = all.map((): number[] => []);
    const slots = signals.map((signal): Slot => {
      const [own, { pin }] = [moments.get(signal)!, this.pins.get(signal)!];
      const events = eventsOf.get(own)!;
      return { signal, pin, moments: own, events, columns: events.map((event) => pins[event].push(pin) - 1) };
    });
    return {
      slots,
      events: all.map(({ kind, time }, event) => ({ kind, time, pins: Int32Array.from(pins[event]) })),
    };
  }
}
