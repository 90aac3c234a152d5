// A fault on a control pin is credited only if the chip fails a test with the fault injected, in the cycle simulator.
//
// A fault that stops the chains leaves flip-flops as they powered up, and a simulator shows only x for that. Such a
// fault is tried from all 0 and from all 1, and the tests must fail both times.
import { ChipSimulator } from "@atspeed/chip-sim";
import type { Program } from "@atspeed/design";
import { type TestSet as AppliedTests, cyclesOf, scanProgram } from "@atspeed/pattern-io";
import type { Request } from "../faults/model.js";
import type { PinFaultId, PinFaults } from "./pin-faults.js";

/** A fault, and the number in its set of the pattern to try it on. */
export type Attempt = readonly [fault: PinFaultId, pattern: number];

type Trial = readonly [fault: PinFaultId, program: Program];

/** How many patterns follow the chain test, for a fault that it shows from one power-up state only. */
const PATTERNS_AFTER_CHAIN_TEST = 16;

export class Trials {
  readonly #simulator: ChipSimulator;

  constructor(
    readonly request: Request,
    readonly faults: PinFaults,
  ) {
    this.#simulator = new ChipSimulator(faults.flat);
  }

  get isStopped(): boolean {
    return !!this.request.engine.signal?.aborted;
  }

  /** Tries every open fault on the start of the program. */
  byChainTest(set: AppliedTests): void {
    const whole = scanProgram(set);
    const open = this.faults.open();
    const chainTest = [...cyclesOf(whole, whole.chainTest)];
    const [fromZeros, fromOnes] = ([0, 1] as const).map(
      (powerUp) =>
        new Set(
          this.#shown(
            open.map((fault) => [fault, chainTest]),
            powerUp,
          ),
        ),
    );
    this.#credit(open.filter((fault) => fromZeros.has(fault) && fromOnes.has(fault)));

    const halfShown = open.filter((fault) => fromZeros.has(fault) !== fromOnes.has(fault));
    if (halfShown.length === 0) return;
    const tests = [];
    for (const test of whole.tests())
      if (tests.push(test) >= whole.chainTest.length + PATTERNS_AFTER_CHAIN_TEST) break;

    const longer = [...cyclesOf(whole, tests)];
    const lacking = (shown: ReadonlySet<PinFaultId>): Trial[] =>
      halfShown.filter((fault) => !shown.has(fault)).map((fault) => [fault, longer]);
    this.#credit([...this.#shown(lacking(fromZeros), 0), ...this.#shown(lacking(fromOnes), 1)]);
  }

  /** Tries each fault on one pattern by itself. A slow pin is late by so many periods. */
  byPatterns(set: AppliedTests, picks: readonly Attempt[], periodsLate = 0): void {
    if (picks.length === 0 || this.isStopped) return;
    const whole = scanProgram({ ...set, chainTest: false }, { period: this.request.chip.period });
    const wanted = new Set(picks.map(([, pattern]) => pattern));

    const programs = new Map<number, Program>();
    let index = 0;
    for (const test of whole.tests()) {
      if (wanted.has(index)) programs.set(index, [...cyclesOf(whole, [test])]);
      if (programs.size === wanted.size) break;
      index++;
    }

    const trials = picks.map(([fault, pattern]): Trial => [fault, programs.get(pattern)!]);
    this.#credit(this.#shown(trials, "x", periodsLate * whole.timing.at_speed.period));
  }

  #credit(shown: readonly PinFaultId[]): void {
    for (const fault of shown) this.faults.settle(fault, "detected");
  }

  #shown(trials: readonly Trial[], powerUp: "x" | 0 | 1, delay = 0): PinFaultId[] {
    if (this.isStopped) return [];
    const injected = trials.map(([fault, program]) => ({
      fault: this.faults.toSimulate(fault, delay),
      program,
    }));
    const failed = this.#simulator.detect(injected, { powerUp });
    return trials.filter((_, at) => failed[at]).map(([fault]) => fault);
  }
}
