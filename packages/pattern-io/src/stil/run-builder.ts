// Turns a sequencer's cycles into the runs of a `Program`.
//
// A simulator plays runs side by side if they differ only in their levels. So a run has an event at every time at
// which any character of its signals acts, and where a character does nothing, the event repeats the pin's level.
import { Level, type PinEvent, type Run } from "@atspeed/design";
import type { Cycle } from "./sequencer.js";
import type { TimedLevel, Waveform, WaveformTable } from "./waveforms.js";

/** A run, and what the file's wording says of its purpose. None of that changes what it does. */
export interface StilRun extends Run {
  readonly inShiftBlock?: boolean;
  /** Its vector says what an output is to be, if only that it is not compared. */
  readonly namesOutputs?: boolean;
}

export interface SignalPin {
  readonly pin: number;
  readonly direction: "input" | "output" | "inout";
}

/** The events of a run without their levels. */
interface Shape {
  readonly signals: readonly number[];
  /** `columns` has each pin's place in `signals`. */
  readonly events: readonly (Omit<PinEvent, "values"> & { readonly columns: readonly number[] })[];
}

interface OpenRun {
  readonly shape: Shape;
  readonly first: Omit<StilRun, "cycles" | "events">;
  /** Per event. */
  readonly levels: number[][];
  cycles: number;
}

function levelAt(levels: readonly TimedLevel[], time: number): Level | undefined {
  for (let at = levels.length - 1; at >= 0; at--) if (levels[at].time === time) return levels[at].level;
  return undefined;
}

export class RunBuilder {
  readonly runs: StilRun[] = [];
  /** Per pin, what was last driven on it. */
  readonly #driven: Level[] = [];
  readonly #wholeShapes = new Map<WaveformTable | undefined, Shape>();
  /** The repeats of a `Shift` block, while they last. */
  #repeats?: OpenRun;

  constructor(
    /** By signal. A signal that is no pin is left out. */
    private readonly pins: ReadonlyMap<number, SignalPin>,
    private readonly onDrivenOutput: (signal: number, line: number) => never,
  ) {
    for (const { pin, direction } of pins.values())
      this.#driven[pin] = direction === "inout" ? Level.Floating : Level.Unknown;
  }

  add(cycle: Cycle): void {
    if (cycle.repeats) {
      this.#repeats ??= this.#open(cycle, this.#shapeOf(cycle.table, this.#movingSignals(cycle)));
      return this.#append(this.#repeats, cycle);
    }

    this.flush();
    const shape = this.#wholeShapes.get(cycle.table) ?? this.#shapeOf(cycle.table, [...this.pins.keys()]);
    this.#wholeShapes.set(cycle.table, shape);
    const run = this.#open(cycle, shape);
    this.#append(run, cycle);
    this.#close(run);
    this.#checkOutputs(cycle);
  }

  /** Ends the run under way. */
  flush(): void {
    if (this.#repeats) this.#close(this.#repeats);
    this.#repeats = undefined;
  }

  /** The others only keep the level that the first turn gave them. */
  #movingSignals({ assigned, waveform }: Cycle): number[] {
    const named = new Set(assigned);
    const moves = ({ drives, strobes }: Waveform): boolean => drives.length > 1 || strobes.length > 0;
    return [...this.pins.keys()].filter((signal) => named.has(signal) || moves(waveform(signal)));
  }

  #shapeOf(table: WaveformTable | undefined, signals: readonly number[]): Shape {
    const eventsOf = (kind: PinEvent["kind"]): Shape["events"] => {
      const columnsAt = new Map<number, number[]>();
      signals.forEach((signal, column) => {
        if (kind === "drive" && this.pins.get(signal)!.direction === "output") return;
        const waveforms = [...(table?.waveforms[signal]?.values() ?? [])];
        const levels = waveforms.flatMap(({ drives, strobes }) => (kind === "drive" ? drives : strobes));
        for (const time of new Set(levels.map((level) => level.time))) {
          if (!columnsAt.get(time)?.push(column)) columnsAt.set(time, [column]);
        }
      });
      return Array.from(columnsAt, ([time, columns]) => {
        const pins = Int32Array.from(columns, (column) => this.pins.get(signals[column])!.pin);
        return { kind, time, pins, columns };
      });
    };
    // The sort is stable, so at one time strobes come first.
    return { signals, events: [...eventsOf("strobe"), ...eventsOf("drive")].sort((a, b) => a.time - b.time) };
  }

  #open({ line, table, inShiftBlock, assigned }: Cycle, shape: Shape): OpenRun {
    const namesOutputs = assigned.some((signal) => this.pins.get(signal)?.direction === "output");
    // A cycle with no waveform table does nothing, but a run must have some length.
    const first = { line, period: table?.period || 1, inShiftBlock, namesOutputs };
    return { shape, first, levels: shape.events.map(() => []), cycles: 0 };
  }

  #append(run: OpenRun, { waveform }: Cycle): void {
    const { signals, events } = run.shape;
    const driven = this.#driven;
    const waveforms = signals.map(waveform);

    for (let event = 0; event < events.length; event++) {
      const { kind, time, pins, columns } = events[event];
      const levels = run.levels[event];
      for (let at = 0; at < pins.length; at++) {
        const { drives, strobes } = waveforms[columns[at]];
        if (kind === "strobe") levels.push(levelAt(strobes, time) ?? Level.Unknown);
        else levels.push((driven[pins[at]] = levelAt(drives, time) ?? driven[pins[at]]));
      }
    }
    run.cycles++;
  }

  #close({ shape, first, levels, cycles }: OpenRun): void {
    const events = shape.events.map(({ kind, time, pins }, at) => ({
      kind,
      time,
      pins,
      values: new Uint8Array(levels[at]),
    }));
    this.runs.push({ ...first, cycles, events });
  }

  #checkOutputs({ waveform, line }: Cycle): void {
    for (const [signal, { direction }] of this.pins) {
      if (direction === "output" && waveform(signal).drives.some(({ level }) => level <= Level.High))
        this.onDrivenOutput(signal, line);
    }
  }
}
