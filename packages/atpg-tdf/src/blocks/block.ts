// Faults go by their places in the list of the pass, which is also the order in which they are tried.
import type { Pair } from "@atspeed/circuit";
import type { Setting } from "../setting.js";

export interface PassSetting extends Setting {
  readonly faults: Int32Array;
  /** An earlier pass has detected them all. */
  readonly areTestable?: boolean;
  /** From this place on the faults are left to luck, and to the seeds that keep them. */
  readonly firstCommon?: number;
  /** As in `Block`, from an earlier pass. */
  readonly leaderTicks?: number;
}

/** A test of an earlier pass, and the faults that it has to keep. */
export interface Seed {
  readonly pair: Pair;
  readonly kept: Int32Array;
}

/** The order for up to 31 tests. */
export interface Block {
  /** Tests to start a cube from each. */
  readonly seeds: readonly Seed[];
  /** The most cubes that it may have. */
  readonly width: number;
  /** Per fault, a `Standing`. */
  readonly standings: Uint8Array;
  /** A bit for each of the shares that are this block's own. Only their faults may lead a cube. */
  readonly shares: number;
  /** A fault that the structural search gives up on goes to the SAT solver, and is not put off. */
  readonly usesSolver: boolean;
  /** Tests have begun to repeat, which is no further detection. */
  readonly seeksVariety: boolean;
  /** What it takes to find a leader, on average. A fault that merges spares as much. */
  readonly leaderTicks: number;
  /** Tells this block's random numbers from those of the others. */
  readonly stream: number;
}

/** How many more cubes a fault wants, and flags. It is 0 once the fault needs no more simulating. */
export const Standing = { Wanted: 0x3f, IsLive: 0x40, WasChecked: 0x80 } as const;

export const SHARES = 32;
/** Neighbours in the list lie together in the circuit, so a share has runs of them. */
export const RUN = 32;

/** Those that go to the solver are dealt singly, since each takes long. */
export function shareOf(fault: number, usesSolver: boolean): number {
  return (usesSolver ? fault : Math.floor(fault / RUN)) % SHARES;
}

/** What a block has made of the faults on offer. */
export interface Findings {
  /** Each as often as it has entered a cube. */
  readonly placed: Int32Array;
  readonly untestable: Int32Array;
  /** A quick look has not shown them to be untestable. */
  readonly checked: Int32Array;
  /** Put off, or else aborted. */
  readonly givenUp: Int32Array;
  readonly ticks: number;
  readonly leaders: Leaders;
}

/** The exact searches that have found a test, and their work. */
export interface Leaders {
  count: number;
  ticks: number;
}

export interface Tests {
  readonly patterns: readonly Pair[];
  /** Pairs of numbers: a fault, and a bit for each of the patterns that detects it. */
  readonly hits: Int32Array;
}

export type BlockOutcome = Findings & Tests;
