// Faults go by their places in the list of the pass, which is also the order in which they are tried.
import type { Pair } from "@atspeed/circuit";
import type { Setting } from "../setting.js";

export interface PassSetting extends Setting {
  readonly faults: Int32Array;
}

/** A test of an earlier pass, and the faults that it has to keep. */
export interface Seed {
  readonly pair: Pair;
  readonly kept: Int32Array;
}

export interface BlockTask {
  /** Per fault, how many more tests should detect it. */
  readonly wanted: Uint8Array;
  /** With seeds, the block has a cube for each. With none, it opens up to `width` cubes as faults need them. */
  readonly seeds: readonly Seed[];
  readonly width: number;
  /** Tasks that run at the same time each start on their own share of the faults, and decide only those. */
  readonly share: number;
  readonly shares: number;
  /** Tells this task's random numbers from those of the others. */
  readonly stream: number;
  /** Tests have begun to repeat, which is no further detection. */
  readonly seeksVariety: boolean;
}

export interface Block {
  readonly patterns: readonly Pair[];
  /** Pairs of numbers: a fault, and a bit for each of the patterns that detects it. */
  readonly hits: Int32Array;
  readonly untestable: Int32Array;
  readonly aborted: Int32Array;
  /** The faults for which a cube was opened. */
  readonly leaders: Int32Array;
  readonly ticks: number;
}
