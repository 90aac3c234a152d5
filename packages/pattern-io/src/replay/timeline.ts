// Follows a replay on the chip's pins, and tells of each strobe, each clock edge and each moment of rest.
import type { RunValues } from "@atspeed/chip-sim";
import { Level, type PinEvent } from "@atspeed/design";
import type { Pins } from "../tester/pins.js";

/** The chip just before something happens. */
export interface Snapshot {
  readonly label: string;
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
  /** Pins that are no clocks are about to take these levels. */
  willChange(changes: readonly (readonly [pin: number, level: number])[]): void;
  endCycle(hadEdge: boolean): void;
}

const NO_ROW = new Uint8Array(0);

export class Timeline {
  /** The run and the cycle that are under way. Cycles count from 0 in the file. */
  values?: RunValues;
  cycle = 0;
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
    return { label: block.label, line: run.line, levels: this.#levels, state, stateAfterEdge };
  }

  /** A run that is watched must be of one cycle. */
  follow(values: RunValues, listener: Listener): void {
    const { run, strobes, before, end } = values;
    this.values = values;

    for (let cycle = 0; cycle < run.cycles; cycle++) {
      let hadEdge = false;
      for (let index = 0; index < run.events.length; index++) {
        const event = run.events[index];
        const row = event.values.length > event.pins.length ? cycle * event.pins.length : 0;
        this.#see(before[index] ?? NO_ROW);
        if (event.kind === "drive") hadEdge = this.#drive(event, row, listener) || hadEdge;
        else this.#strobe(event, row, strobes[index], cycle * event.pins.length, listener);
      }
      this.#see(end);
      listener.endCycle(hadEdge);
      if (run.line !== undefined) this.cycle++;
    }
  }

  #see(state: Uint8Array): void {
    this.#state = state;
    if (state.length > 0) this.#stateAfterEdge ??= state;
  }

  #strobe(
    { pins, values }: PinEvent,
    row: number,
    actual: Uint8Array,
    actualRow: number,
    listener: Listener,
  ): void {
    for (let at = 0; at < pins.length; at++) {
      const expected = values[row + at] as Level;
      if (expected !== Level.Unknown) listener.strobe(pins[at], expected, actual[actualRow + at] as Level);
    }
  }

  /** Returns whether a clock moved. */
  #drive({ pins, values }: PinEvent, row: number, listener: Listener): boolean {
    const changes: [number, number][] = [];
    const edges: { kind: Edge["kind"]; clocks: number[] }[] = [];
    for (let at = 0; at < pins.length; at++) {
      const pin = pins[at];
      const level = values[row + at];
      if (pin >= this.#levels.length || level === this.#levels[pin]) continue;
      changes.push([pin, level]);

      const kind = this.#edgeKind(pin, level);
      if (kind && !edges.find((edge) => edge.kind === kind)?.clocks.push(pin))
        edges.push({ kind, clocks: [pin] });
    }
    if (changes.length === 0) return false;

    for (const edge of edges) listener.edge(edge);
    const others = changes.filter((change) => this.#rests[change[0]] < 0);
    if (others.length > 0) listener.willChange(others);

    if (this.#isShared) this.#levels = this.#levels.slice();
    this.#isShared = false;
    for (const change of changes) this.#levels[change[0]] = change[1];
    if (edges.length > 0) this.#stateAfterEdge = undefined;
    return edges.length > 0;
  }

  #edgeKind(pin: number, level: number): Edge["kind"] | undefined {
    const rest = this.#rests[pin];
    if (rest < 0) return undefined;
    if (level > Level.High) return "lost";
    if (this.#levels[pin] > Level.High) return level === rest ? undefined : "lost";
    return level === rest ? "trailing" : "leading";
  }
}
