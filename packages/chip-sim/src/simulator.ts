import type { FlatNetlist, Program } from "@atspeed/design";
import { detect, type Trial } from "./detect.js";
import { Machine } from "./engine/machine.js";
import type { SimulationOptions } from "./options.js";
import { type Replay, replay, type ReplayOptions } from "./replay.js";

/** Simulates a whole design, cycle by cycle, from what its cells do. Every call starts from power-up. */
export class ChipSimulator {
  /** Compiled at the first replay. Absent during one, so that its callbacks can start another. */
  #idle?: Machine;

  constructor(readonly flat: FlatNetlist) {}

  /** Runs a program, and compares each strobe with what it expects. */
  replay(program: Program, options: ReplayOptions = {}): Replay {
    const machine = this.#idle ?? new Machine(this.flat);
    this.#idle = undefined;
    const result = replay(machine, program, options);
    this.#idle = machine;
    return result;
  }

  /**
   * Per trial, whether the faulty chip gives 0 at a strobe that expects 1, or the reverse. An x or a z detects
   * nothing. Each call compiles the design with its faults, so give it all trials at once.
   */
  detect(trials: readonly Trial[], options: SimulationOptions = {}): boolean[] {
    return detect(this.flat, trials, options);
  }
}
