// Follows a replay on the chip's pins, and tells of each strobe, each clock edge and each moment of rest.
import type { RunValues } from "@atspeed/chip-sim";
import { Level, type PinEvent } from "@atspeed/design";
import type { StilRun } from "../stil/run-builder.js";
import type { Pins } from "../tester/pins.js";

/** The chip just before something happens. */
export interface Snapshot {
  readonly label: string;
  readonly file?: string;
  readonly line?: number;
  /** Per pin, what the tester drives. It is not changed afterwards. */
  readonly levels: Uint8Array;
  /** A watched row. */
  readonly state: Uint8Array;
  /** The row that the last clock edge left, before any input could reset a flip-flop. */
  readonly stateAfterEdge: Uint8Array;
}

export interface Edge {
  /** Away from the clocks' rest, or back to it. A clock that becomes unknown is `lost`. */
  readonly kind: "leading" | "trailing" | "lost";
  /** Their pins. */
  readonly clocks: readonly number[];
}

export interface Listener {
  /** Of a value that is expected. */
  strobe(pin: number, expected: Level, actual: Level): void;
  edge(edge: Edge): void;
  /** Pins that are no clocks are about to change. `upsets` has those of them that `Timeline.upsetting` marks. */
  willChange(upsets: readonly number[] | undefined): void;
  endCycle(hadEdge: boolean): void;
  /** How many shifts have followed one another. */
  readonly shifts: number;
  /** In place of the drives of a cycle that shifts just as the one before it did. */
  shiftAgain(): void;
}

const NO_ROW = new Uint8Array(0);

function rowOf({ pins, values }: PinEvent, cycle: number): number {
  return values.length > pins.length ? cycle * pins.length : 0;
}

export class Timeline {
  /** The run and the cycle that are under way. Cycles count from 0 in the file. */
  values?: RunValues;
  cycle = 0;
  /** Per pin, the level at which it may destroy what the chains hold, or -1. */
  readonly upsetting: Int8Array;
  /** Per pin, 1 if `controlChanges` is to count its changes. */
  readonly isControl: Uint8Array;
  controlChanges = 0;
  /** The first run in which a clock pulse starts at the very time at which another pin changes. */
  race?: StilRun;
  #levels: Uint8Array;
  /** A snapshot holds `#levels`, so a change needs a copy. */
  #isShared = false;
  /** Per pin, its rest if it is a clock, else -1. */
  readonly #rests: Int8Array;
  #state: Uint8Array = NO_ROW;
  #stateAfterEdge?: Uint8Array;

  constructor({ channels, clocks, rests }: Pins) {
    this.#levels = Uint8Array.from(channels, ({ direction }) =>
      direction === "input" ? Level.Unknown : Level.Floating,
    );
    this.#rests = new Int8Array(channels.length).fill(-1);
    this.upsetting = this.#rests.slice();
    this.isControl = new Uint8Array(channels.length);
    clocks.forEach((pin, at) => (this.#rests[pin] = rests[at]));
  }

  level(pin: number): number {
    return this.#levels[pin];
  }

  /** Its states are empty in a run that is not watched. */
  snapshot(): Snapshot {
    this.#isShared = true;
    const { block, run } = this.values!;
    const [state, stateAfterEdge = state] = [this.#state, this.#stateAfterEdge];
    return {
      label: block.label,
      file: (run as StilRun).file,
      line: run.line,
      levels: this.#levels,
      state,
      stateAfterEdge,
    };
  }

  /** A run that is watched must be of one cycle. */
  follow(values: RunValues, listener: Listener): void {
    const { cycles } = values.run;
    this.values = values;
    let cycle = 0;

    // Nearly all cycles are shifts. Once two have gone alike, only the strobes of the rest can tell anything.
    if (cycles > 3 && (values.run as StilRun).inShiftBlock) {
      const first = this.#followCycle(cycle++, listener);
      if (
        this.#followCycle(cycle++, listener) === first &&
        first >= 0 &&
        this.#repeatsControls(values.run.events)
      )
        while (cycle < cycles - 1) this.#followShift(cycle++, first, listener);
    }
    while (cycle < cycles) this.#followCycle(cycle++, listener);
  }

  /** Returns the event at which the chains shift, if the cycle does nothing else, or -1. */
  #followCycle(cycle: number, listener: Listener): number {
    const { run, strobes, before, end } = this.values!;
    const [shiftsBefore, controlChanges] = [listener.shifts, this.controlChanges];
    let hadEdge = false;
    let shiftEvent = -1;
    let changes = 0;

    for (let index = 0; index < run.events.length; index++) {
      const event = run.events[index];
      const { shifts } = listener;
      this.#see(before[index] ?? NO_ROW);
      if (event.kind === "drive") hadEdge = this.#drive(event, rowOf(event, cycle), listener) || hadEdge;
      else this.#strobe(event, cycle, strobes[index], listener);
      if (listener.shifts !== shifts && ++changes === 1) shiftEvent = index;
    }
    this.#see(end);
    listener.endCycle(hadEdge);
    if (run.line !== undefined) this.cycle++;

    const isPlain =
      changes === 1 && listener.shifts === shiftsBefore + 1 && this.controlChanges === controlChanges;
    return isPlain && shiftsBefore > 0 ? shiftEvent : -1;
  }

  #followShift(cycle: number, shiftEvent: number, listener: Listener): void {
    const { run, strobes } = this.values!;
    for (let index = 0; index < run.events.length; index++) {
      if (index === shiftEvent) listener.shiftAgain();
      else if (strobes[index].length > 0) this.#strobe(run.events[index], cycle, strobes[index], listener);
    }
    this.cycle++;
  }

  /** Whether clocks and controls do the same in every cycle of a run. */
  #repeatsControls(events: readonly PinEvent[]): boolean {
    for (const { kind, pins, values } of events) {
      for (let column = 0; column < pins.length && kind === "drive"; column++) {
        if (!(this.#rests[pins[column]] >= 0 || this.isControl[pins[column]])) continue;
        for (let at = column; at < values.length; at += pins.length)
          if (values[at] !== values[column]) return false;
      }
    }
    return true;
  }

  #see(state: Uint8Array): void {
    this.#state = state;
    if (state.length > 0) this.#stateAfterEdge ??= state;
  }

  #strobe(event: PinEvent, cycle: number, actual: Uint8Array, listener: Listener): void {
    const { pins, values } = event;
    const row = rowOf(event, cycle);
    for (let at = 0; at < pins.length; at++) {
      const expected = values[row + at] as Level;
      if (expected !== Level.Unknown)
        listener.strobe(pins[at], expected, actual[cycle * pins.length + at] as Level);
    }
  }

  /** Returns whether a clock moved. */
  #drive({ pins, values }: PinEvent, row: number, listener: Listener): boolean {
    let edges: { kind: Edge["kind"]; clocks: number[] }[] | undefined;
    let upsets: number[] | undefined;
    let changes = 0;
    let clockChanges = 0;
    let controlChanges = 0;

    for (let at = 0; at < pins.length; at++) {
      const pin = pins[at];
      const level = values[row + at];
      if (pin >= this.#levels.length || level === this.#levels[pin]) continue;
      changes++;
      controlChanges += this.isControl[pin];
      if (this.#rests[pin] < 0) {
        if (this.upsetting[pin] === level) (upsets ??= []).push(pin);
        continue;
      }

      clockChanges++;
      const kind = this.#edgeKind(pin, level);
      if (!kind) continue;
      if (!edges) edges = [{ kind, clocks: [pin] }];
      else if (!edges.find((edge) => edge.kind === kind)?.clocks.push(pin))
        edges.push({ kind, clocks: [pin] });
    }
    if (changes === 0) return false;

    if (edges) for (const edge of edges) listener.edge(edge);
    if (changes > clockChanges) listener.willChange(upsets);
    if (changes > clockChanges && edges?.some(({ kind }) => kind === "leading"))
      this.race ??= this.values!.run;

    if (this.#isShared) this.#levels = this.#levels.slice();
    this.#isShared = false;
    for (let at = 0; at < pins.length; at++)
      if (pins[at] < this.#levels.length) this.#levels[pins[at]] = values[row + at];
    this.controlChanges += controlChanges;
    if (edges) this.#stateAfterEdge = undefined;
    return edges !== undefined;
  }

  #edgeKind(pin: number, level: number): Edge["kind"] | undefined {
    const rest = this.#rests[pin];
    if (level > Level.High) return "lost";
    if (this.#levels[pin] > Level.High) return level === rest ? undefined : "lost";
    return level === rest ? "trailing" : "leading";
  }
}
