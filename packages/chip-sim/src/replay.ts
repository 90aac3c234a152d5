import { type Block, Level, type Run } from "@atspeed/design";
import { BlockPlayer } from "./blocks-in-lanes.js";
import type { Machine } from "./engine/machine.js";
import { Player, type Seen } from "./engine/player.js";
import { ZERO } from "./model/graph.js";
import type { Wire } from "./model/model.js";
import type { SimulationOptions } from "./options.js";

/** How many findings of each kind a result lists. */
const LISTED = 10;

export interface ReplayOptions extends SimulationOptions {
  /** Called for every mismatch and every unconfirmed value, in the order of time. */
  readonly onDifference?: (difference: Difference) => void;
  /** Called for every run, in order. */
  readonly onRun?: (values: RunValues) => void;
  /** What `onRun` is shown of the inside of the chip. */
  readonly watch?: Watch;
}

/** A row of watched levels has the nets first, and then the states. */
export interface Watch {
  readonly nets?: ArrayLike<number>;
  /** `state` is an index into the cell's `states`, by default 0. */
  readonly states?: readonly { readonly instance: number; readonly state?: number }[];
  /**
   * When to look in a run: at its `"end"`, or also before all its `"events"`, which is slow in a long run. It is asked
   * once per run, ahead of `onRun`. The default is the end of every run.
   */
  readonly when?: (run: Run, block: Block, runIndex: number) => "events" | "end" | undefined;
}

/** What the chip did in one run. The arrays hold `Level`s, and are the caller's to keep. */
export interface RunValues {
  readonly block: Block;
  readonly blockIndex: number;
  readonly run: Run;
  readonly runIndex: number;
  /** The cycles of the program before this run. */
  readonly firstCycle: number;
  /** Per event, a row per cycle of what its pins carried. Empty for a drive. */
  readonly strobes: readonly Uint8Array[];
  /** Per event, a watched row per cycle, from just before its time. Empty unless the run's events are watched. */
  readonly before: readonly Uint8Array[];
  /** The watched row after the run. Empty if the run is not watched. */
  readonly end: Uint8Array;
}

/** A strobe in a program. All but the line count from 0. */
export interface StrobePlace {
  readonly label: string;
  readonly blockIndex: number;
  readonly runIndex: number;
  readonly eventIndex: number;
  readonly cycleInRun: number;
  /** From the start of the program. */
  readonly cycle: number;
  readonly line?: number;
}

/** A mismatch or, if `actual` is `Level.Unknown`, an unconfirmed value. */
export interface Difference extends StrobePlace {
  /** An index into `FlatNetlist.ports`. */
  readonly pin: number;
  readonly expected: Level;
  readonly actual: Level;
}

/** A strobe at which two drivers, of which the tester may be one, surely drive a net both ways. */
export interface Contention extends StrobePlace {
  /** One such net. */
  readonly net: number;
}

export interface Replay {
  readonly cycles: number;
  /** Strobed values of which something was expected. */
  readonly compared: number;
  /** Those that were another of 0, 1 and z. */
  readonly mismatches: number;
  /** Those that were x. */
  readonly unconfirmed: number;
  /** Strobes with contention. */
  readonly contentions: number;
  /** The first ten of each. */
  readonly firstMismatches: readonly Difference[];
  readonly firstUnconfirmed: readonly Difference[];
  readonly firstContentions: readonly Contention[];
}

/** A replay that is given its program block by block. It plays them in batches, so `onRun` lags behind `add`. */
export interface Replayer {
  add(block: Block): void;
  finish(): Replay;
}

/** The machine can serve nothing else until the replay is finished. */
export function startReplay(machine: Machine, options: ReplayOptions): Replayer {
  const { watch, onRun, signal } = options;
  const watched = watch && watchedWires(machine, watch);
  const tally = new Tally(machine.model.buses, options.onDifference);
  const player = new Player(machine, { watched, strobesAll: onRun !== undefined, signal });
  const blocks = new BlockPlayer(player, watch?.when ?? (() => watch && "end"));
  let blockIndex = 0;

  const report = (played: Iterable<[Block, Seen[]]>): void => {
    for (const [block, seen] of played) {
      block.runs.forEach((run, runIndex) => {
        const { strobes, before, end } = seen[runIndex];
        const values = {
          block,
          blockIndex,
          run,
          runIndex,
          firstCycle: tally.result.cycles,
          strobes,
          before,
          end,
        };
        tally.add(values, seen[runIndex]);
        onRun?.(values);
        signal?.throwIfAborted();
      });
      blockIndex++;
    }
  };
  return {
    add: (block) => report(blocks.add(block)),
    finish() {
      report(blocks.flush());
      return tally.result;
    },
  };
}

function watchedWires({ flat, model }: Machine, { nets = [], states = [] }: Watch): Wire[] {
  const ofNets = Array.from(nets, (net) => {
    if (model.netValues[net] === undefined) throw new RangeError(`the design has no net ${net}`);
    return { value: model.netValues[net], floats: model.netFloats[net] };
  });
  const ofStates = states.map(({ instance, state = 0 }) => {
    if (!flat.cells[instance]?.states[state])
      throw new RangeError(`instance ${instance} has no state ${state}`);
    return { value: model.states[model.firstState[instance] + state].variable, floats: ZERO };
  });
  return ofNets.concat(ofStates);
}

/** Compares runs, in order, with what they expect. */
class Tally {
  readonly result = {
    cycles: 0,
    compared: 0,
    mismatches: 0,
    unconfirmed: 0,
    contentions: 0,
    firstMismatches: [] as Difference[],
    firstUnconfirmed: [] as Difference[],
    firstContentions: [] as Contention[],
  };

  constructor(
    readonly buses: readonly number[],
    readonly onDifference?: (difference: Difference) => void,
  ) {}

  add(values: RunValues, { contention }: Seen): void {
    const { cycles, events } = values.run;
    const strobes = [...events.keys()].filter((index) => events[index].kind === "strobe");
    const differing = strobes.filter((event) => !this.#agrees(events[event].values, values.strobes[event]));
    const hasBuses = this.buses.length > 0;
    for (let cycle = 0; cycle < cycles && (hasBuses || differing.length > 0); cycle++) {
      for (const event of differing) this.#compare(values, event, cycle);
      if (hasBuses) for (const event of strobes) this.#checkBuses(values, event, cycle, contention[event]);
    }
    this.result.cycles += cycles;
  }

  /** Counts a whole strobe of a run at once if it shows nothing to list, as nearly all do. */
  #agrees(expectations: Uint8Array, strobed: Uint8Array): boolean {
    let compared = 0;
    for (let row = 0; row < strobed.length; row += expectations.length) {
      for (let at = 0; at < expectations.length; at++) {
        if (expectations[at] === Level.Unknown) continue;
        if (expectations[at] !== strobed[row + at]) return false;
        compared++;
      }
    }
    this.result.compared += compared;
    return true;
  }

  #compare(values: RunValues, event: number, cycle: number): void {
    const { result } = this;
    const { pins, values: expectations } = values.run.events[event];
    const strobed = values.strobes[event];
    const row = cycle * pins.length;
    const expectedRow = expectations.length > pins.length ? row : 0;

    for (let column = 0; column < pins.length; column++) {
      const expected = expectations[expectedRow + column] as Level;
      if (expected === Level.Unknown) continue;
      result.compared++;
      const actual = strobed[row + column] as Level;
      if (actual === expected) continue;

      const isUnknown = actual === Level.Unknown;
      result[isUnknown ? "unconfirmed" : "mismatches"]++;
      const listed = isUnknown ? result.firstUnconfirmed : result.firstMismatches;
      if (listed.length === LISTED && !this.onDifference) continue;
      const difference = { ...placeOf(values, event, cycle), pin: pins[column], expected, actual };
      if (listed.length < LISTED) listed.push(difference);
      this.onDifference?.(difference);
    }
  }

  #checkBuses(values: RunValues, event: number, cycle: number, bits: Uint8Array): void {
    const width = bits.length / values.run.cycles;
    let position = 0;
    for (let bit = 0; bit < width; bit++) position |= bits[cycle * width + bit] << bit;
    if (position === 0 || this.result.contentions++ >= LISTED) return;
    this.result.firstContentions.push({ ...placeOf(values, event, cycle), net: this.buses[position - 1] });
  }
}

function placeOf(values: RunValues, eventIndex: number, cycleInRun: number): StrobePlace {
  const { block, blockIndex, run, runIndex, firstCycle } = values;
  const cycle = firstCycle + cycleInRun;
  return { label: block.label, blockIndex, runIndex, eventIndex, cycleInRun, cycle, line: run.line };
}
