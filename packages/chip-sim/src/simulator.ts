import type { FlatNetlist, Program } from "@atspeed/design";
import { pacer } from "@atspeed/tasks";
import { detect, type Trial } from "./detect.js";
import { Machine } from "./engine/machine.js";
import { powerUpState, type SimulationOptions } from "./options.js";
import { type Replay, type Replayer, type ReplayOptions, startReplay } from "./replay.js";

/** Simulates a whole design, cycle by cycle, from what its cells do. Every call starts from power-up. */
export class ChipSimulator {
  /** Compiled at the first replay. Absent during one, so that its callbacks can start another. */
  #idle?: Machine;

  constructor(readonly flat: FlatNetlist) {}

  /** Runs a program, and compares each strobe with what it expects. */
  replay(program: Program, options: ReplayOptions = {}): Replay {
    const machine = this.#idle ?? new Machine(this.flat);
    this.#idle = undefined;
    machine.powerUp(powerUpState(options));
    const result = machine.kernel.withScratch(() => {
      const replayer = startReplay(machine, options);
      for (const block of program) replayer.add(block);
      return replayer.finish();
    });
    this.#idle = machine;
    return result;
  }

  /** The same for a program that arrives block by block, such as one that is read from a stream. */
  startReplay(options: ReplayOptions = {}): Replayer {
    const machine = this.#idle ?? new Machine(this.flat);
    this.#idle = undefined;
    machine.powerUp(powerUpState(options));
    return startReplay(machine, options);
  }

  /**
   * Per trial, whether the faulty chip gives 0 at a strobe that expects 1, or the reverse. An x or a z detects
   * nothing. Each call compiles the design with its faults, so give it all trials at once.
   */
  detect(trials: readonly Trial[], options: SimulationOptions = {}): boolean[] {
    const detected = trials.map(() => false);
    for (const steps = detect(this.flat, trials, options, detected); !steps.next().done;);
    return detected;
  }

  /** The same for a caller that may be told to stop. Once `signal` aborts, the trials that are left detect nothing. */
  async detectUntil(
    signal: AbortSignal | undefined,
    trials: readonly Trial[],
    options: SimulationOptions = {},
  ): Promise<boolean[]> {
    const detected = trials.map(() => false);
    const pace = pacer();
    for (const steps = detect(this.flat, trials, options, detected); !signal?.aborted && !steps.next().done;)
      if (pace.isDue()) await pace.pause();
    return detected;
  }
}
