// A fault on a control pin is credited only if the chip fails a test with the fault injected, in the cycle simulator.
//
// A fault that stops the chains leaves flip-flops as they powered up, and a simulator shows only x for that. Such a
// fault is tried from all 0 and from all 1, and the tests must fail both times.
import { ChipSimulator } from "@atspeed/chip-sim";
import type { Program } from "@atspeed/design";
import { type TestSet as AppliedTests, cyclesOf, type ScanProgram, scanProgram } from "@atspeed/pattern-io";
import type { Request } from "../faults/model.js";
import type { PinFaultId, PinFaults } from "./pin-faults.js";

/** A fault, and the number in its set of the pattern to try it on. */
export type Attempt = readonly [fault: PinFaultId, pattern: number];

type Trial = readonly [fault: PinFaultId, program: Program];

const BUDGETS = {
  /** With more open faults of the logic than this, the tests are far from complete, and only control pins are tried. */
  logicFaults: 20_000,
  /** The last resort is the start of the program: so many patterns, for at most so many faults. */
  firstPatterns: 8,
  lastFaults: 1024,
} as const;

/** A pattern that is worked out by itself costs about as much as this many in a row. */
const PATTERNS_FOR_ONE = 64;

export class Trials {
  readonly #simulator: ChipSimulator;

  constructor(
    readonly request: Request,
    readonly faults: PinFaults,
    /** The faults that the circuit has, and that its tests do not detect. */
    readonly inLogic: ReadonlyMap<PinFaultId, unknown>,
  ) {
    this.#simulator = new ChipSimulator(faults.flat);
  }

  get isStopped(): boolean {
    return !!this.request.engine.signal?.aborted;
  }

  /** The open faults that are worth trying on a test that was not made for them. */
  get candidates(): PinFaultId[] {
    const open = this.faults.open();
    const ofControls = open.filter((fault) => !this.inLogic.has(fault));
    return open.length - ofControls.length > BUDGETS.logicFaults ? ofControls : open;
  }

  /** A short chain that does not shift can give 0011 by chance, and one pattern by itself then shows only x. */
  async byFirstPatterns(set: AppliedTests): Promise<void> {
    const left = this.faults.open().filter((fault) => !this.inLogic.has(fault));
    if (left.length === 0) return;

    const whole = scanProgram(set);
    const tests = [];
    for (const test of whole.tests())
      if (tests.push(test) >= whole.chainTest.length + BUDGETS.firstPatterns) break;
    await this.fromBothPowerUps(left.slice(0, BUDGETS.lastFaults), [...cyclesOf(whole, tests)]);
  }

  /** Tries each fault on one pattern by itself. A slow pin is late by so many periods. */
  async byPatterns(set: AppliedTests, picks: readonly Attempt[], periodsLate = 0): Promise<void> {
    if (picks.length === 0 || this.isStopped) return;
    const whole = scanProgram({ ...set, chainTest: false }, { period: this.request.chip.period });
    this.#credit(await this.#shown(trialsOf(whole, picks), "x", periodsLate * whole.timing.at_speed.period));
  }

  /** Each fault has one pattern for each power-up state, and must fail both. */
  async byPatternsPerPowerUp(
    set: AppliedTests,
    [fromZeros, fromOnes]: readonly (readonly Attempt[])[],
  ): Promise<void> {
    if (fromZeros.length === 0 || this.isStopped) return;
    const whole = scanProgram({ ...set, chainTest: false });
    const half = new Set(await this.#shown(trialsOf(whole, fromZeros), 0));
    this.#credit((await this.#shown(trialsOf(whole, fromOnes), 1)).filter((fault) => half.has(fault)));
  }

  async fromAnyPowerUp(faults: readonly PinFaultId[], program: Program): Promise<void> {
    const trials = faults.map((fault): Trial => [fault, program]);
    this.#credit(await this.#shown(trials, "x"));
  }

  async fromBothPowerUps(faults: readonly PinFaultId[], program: Program): Promise<void> {
    let shown = faults;
    for (const powerUp of [0, 1] as const)
      shown = await this.#shown(
        shown.map((fault) => [fault, program]),
        powerUp,
      );
    this.#credit(shown);
  }

  #credit(shown: readonly PinFaultId[]): void {
    for (const fault of shown) this.faults.settle(fault, "detected");
  }

  async #shown(trials: readonly Trial[], powerUp: "x" | 0 | 1, delay = 0): Promise<PinFaultId[]> {
    if (this.isStopped) return [];
    const injected = trials.map(([fault, program]) => ({
      fault: this.faults.toSimulate(fault, delay),
      program,
    }));
    const failed = await this.#simulator.detectUntil(this.request.engine.signal, injected, { powerUp });
    return trials.filter((_, at) => failed[at]).map(([fault]) => fault);
  }
}

function trialsOf(whole: ScanProgram, picks: readonly Attempt[]): Trial[] {
  const wanted = new Set(picks.map(([, pattern]) => pattern));
  const programs = new Map<number, Program>();

  if (wanted.size * PATTERNS_FOR_ONE <= whole.patternCount) {
    for (const index of wanted) programs.set(index, [...cyclesOf(whole, [whole.pattern(index)])]);
  } else {
    let index = 0;
    for (const test of whole.tests()) {
      if (wanted.has(index)) programs.set(index, [...cyclesOf(whole, [test])]);
      if (programs.size === wanted.size) break;
      index++;
    }
  }
  return picks.map(([fault, pattern]) => [fault, programs.get(pattern)!]);
}
