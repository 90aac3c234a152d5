import { Level, type PinEvent, type Run } from "@atspeed/design";
import { fastForward } from "../long-runs/fast-forward.js";
import { UNKNOWN, ZERO } from "../model/graph.js";
import type { Wire } from "../model/model.js";
import { Faults } from "./faults.js";
import type { Machine } from "./machine.js";
import { type EventTables, Table } from "./table.js";
import { type Moment, Timeline } from "./timeline.js";

/** With fewer cycles left, working out what a cycle does costs more than it saves. */
const LONG_RUN = 8;
/** A run is played in pieces whose tables hold about this many levels per lane. */
const PIECE = 1 << 19;
const NOTHING = new Uint8Array(0);

/** When the watched wires are sampled in a run: before each event and at the end, or only at the end. */
export type Sampling = "events" | "end" | undefined;

/** What one lane saw in a run. Per event, a row of levels per cycle, or nothing. */
export interface Seen {
  readonly strobes: Uint8Array[];
  /** The bits of `Model.contention`. */
  readonly contention: Uint8Array[];
  readonly before: Uint8Array[];
  /** One row. */
  readonly end: Uint8Array;
}

interface PlayerOptions {
  readonly watched?: readonly Wire[];
  /** Whether pins on which nothing is expected are wanted too. */
  readonly strobesAll?: boolean;
  readonly faults?: Faults;
  /** Of the slow faults, in ns. */
  readonly delay?: number;
  readonly signal?: { throwIfAborted(): void };
}

/** Plays runs of one shape on a machine, a run per lane. */
export class Player {
  readonly #timeline: Timeline;
  readonly #faults: Faults;
  readonly #contention: readonly Wire[];
  readonly #watched: readonly Wire[];

  constructor(
    readonly machine: Machine,
    readonly options: PlayerOptions,
  ) {
    this.#timeline = new Timeline(options.delay ?? 0);
    this.#faults = options.faults ?? new Faults(machine, []);
    this.#watched = options.watched ?? [];
    this.#contention = options.faults
      ? []
      : machine.model.contention.map((value) => ({ value, floats: ZERO }));
  }

  /** `lanes` ascend, and all other lanes must hold the values of the first. */
  play(lanes: readonly number[], runs: readonly Run[], sampling?: Sampling): Seen[] {
    const { kernel } = this.machine;
    const { cycles, events } = runs[0];
    const watchedPerEvent = sampling === "events" ? this.#watched.length : 0;
    const levels = (count: number): Uint8Array => (count > 0 ? new Uint8Array(count) : NOTHING);
    const seen = runs.map(() => ({
      strobes: events.map(({ kind, pins }) => levels(kind === "strobe" ? cycles * pins.length : 0)),
      contention: events.map(({ kind }) => levels(kind === "strobe" ? cycles * this.#contention.length : 0)),
      before: events.map(() => levels(cycles * watchedPerEvent)),
      end: levels(sampling ? this.#watched.length : 0),
    }));

    const width = events.reduce((sum, { pins }) => sum + pins.length + watchedPerEvent, 1);
    const pieceCycles = Math.ceil(PIECE / width);
    for (let first = 0; first < cycles; first += pieceCycles) {
      const count = Math.min(pieceCycles, cycles - first);
      kernel.withScratch(() => {
        const tables = events.map((_, index) => {
          const perLane = runs.map((run) => run.events[index]);
          return this.#tables(lanes, perLane, first, count, watchedPerEvent > 0);
        });
        this.#playPiece(runs[0], tables, count);

        tables.forEach(({ pins, contention, before }, index) => {
          const read = (table: Table | undefined, field: "strobes" | "contention" | "before"): void => {
            const arrays = seen.map((each) => each[field][index]);
            table?.read(lanes, arrays, first * table.wires.length);
          };
          if (events[index].kind === "strobe") read(pins, "strobes");
          read(contention, "contention");
          read(before, "before");
        });
      });
    }

    if (sampling) kernel.withScratch(() => this.#sampleEnd(lanes, seen));
    return seen;
  }

  #tables(
    lanes: readonly number[],
    events: readonly PinEvent[],
    firstCycle: number,
    cycles: number,
    isWatched: boolean,
  ): EventTables {
    const { kernel, model } = this.machine;
    const { kind, pins } = events[0];
    const before = isWatched ? new Table(kernel, this.#watched, cycles) : undefined;
    const levels = events.map(({ values }) =>
      values.length === pins.length
        ? values
        : values.subarray(firstCycle * pins.length, (firstCycle + cycles) * pins.length),
    );

    if (kind === "drive") {
      const wires = Array.from(pins, (pin) => model.drives[pin]);
      const table = new Table(kernel, wires, levels.some(({ length }) => length > pins.length) ? cycles : 1);
      table.write(lanes, levels);
      return { pins: table, before };
    }

    // In a long run, the logic of a pin that nobody looks at can be left out.
    const wires = Array.from(pins, (pin, column) => {
      const isWanted =
        this.options.strobesAll ||
        cycles <= LONG_RUN ||
        levels.some((expected) => isCompared(expected, column, pins.length));
      return isWanted ? model.pins[pin] : { value: UNKNOWN, floats: ZERO };
    });
    const contention = this.#contention.length > 0 ? new Table(kernel, this.#contention, cycles) : undefined;
    return { pins: new Table(kernel, wires, cycles), contention, before };
  }

  #playPiece(run: Run, tables: readonly EventTables[], cycles: number): void {
    const timeline = this.#timeline;
    let mayBeSkipped = tables.every(({ before }) => !before);
    for (let cycle = 0; cycle < cycles;) {
      this.options.signal?.throwIfAborted();
      const moments = timeline.nextCycle(run);
      this.#playCycle(moments, tables, cycle++);

      if (!mayBeSkipped || !timeline.isSteady) continue;
      mayBeSkipped = false;
      const end = cycles - timeline.cyclesRemembered(run);
      if (end - cycle >= LONG_RUN && fastForward(this.#faults, moments, tables, cycle, end)) cycle = end;
    }
  }

  #playCycle(moments: readonly Moment[], tables: readonly EventTables[], cycle: number): void {
    for (const { isStrobe, events, recent } of moments) {
      for (const event of events) tables[event].before?.sample(cycle);
      if (isStrobe) {
        tables[events[0]].pins.sample(cycle);
        tables[events[0]].contention?.sample(cycle);
        continue;
      }

      for (const event of events) tables[event].pins.drive(cycle);
      this.#faults.hold(recent);
      this.machine.kernel.run.settle();
      this.#faults.remember();
    }
  }

  #sampleEnd(lanes: readonly number[], seen: readonly Seen[]): void {
    const table = new Table(this.machine.kernel, this.#watched, 1);
    const ends = seen.map(({ end }) => end);
    table.sample(0);
    table.read(lanes, ends, 0);
  }
}

function isCompared(expected: Uint8Array, column: number, width: number): boolean {
  for (let at = column; at < expected.length; at += width) if (expected[at] !== Level.Unknown) return true;
  return false;
}
