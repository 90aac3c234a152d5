// Faults go by their places in the list of the pass, which is also the order in which they are tried.
import type { Pair } from "@atspeed/circuit";
import type { Setting } from "../setting.js";

export interface PassSetting extends Setting {
  readonly faults: Int32Array;
  /** An earlier pass has detected them all. */
  readonly areTestable?: boolean;
}

/** A test of an earlier pass, and the faults that it has to keep. */
export interface Seed {
  readonly pair: Pair;
  readonly kept: Int32Array;
}

/** Up to 31 cubes, as they pass from task to task. */
export interface Cubes {
  readonly count: number;
  /** As `Searcher.saveCubes` gives them. Absent while there are none. */
  readonly values?: Int32Array;
}

/** One visit of a block to a share of the faults. */
export interface Visit {
  readonly cubes: Cubes;
  /** On the first visit, tests to start a cube from each. */
  readonly seeds: readonly Seed[];
  /** The most cubes that the block may have. */
  readonly width: number;
  /** The faults to add, and how many more cubes each wants. */
  readonly offered: Int32Array;
  readonly wanted: Uint8Array;
  /** The work that may go into the draft of each new cube, and into merging faults into frozen ones. */
  readonly draftTicks: number;
  readonly mergeTicks: number;
  /** A fault that the structural search gives up on goes to the SAT solver, and is not put off. */
  readonly usesSolver: boolean;
  /** Tests have begun to repeat, which is no further detection. */
  readonly seeksVariety: boolean;
  /** On the last visit, the faults to simulate the finished tests against. */
  readonly live?: Int32Array;
  /** Tells this task's random numbers from those of the others. */
  readonly stream: number;
}

/** What a visit has made of the faults on offer. */
export interface Findings {
  /** Each as often as it has entered a cube. */
  readonly placed: Int32Array;
  readonly untestable: Int32Array;
  /** Put off, or else aborted. */
  readonly givenUp: Int32Array;
  readonly ticks: number;
}

export interface Tests {
  readonly patterns: readonly Pair[];
  /** Pairs of numbers: a fault, and a bit for each of the patterns that detects it. */
  readonly hits: Int32Array;
}

/** The last visit gives tests, and the others cubes. */
export type VisitOutcome = Findings & ({ readonly tests: Tests } | { readonly cubes: Cubes });
