import type { Pair } from "@atspeed/circuit";
import { type Findings, type Leaders, shareOf, SHARES, Standing, type Tests } from "../blocks/block.js";
import { keyOf } from "../repeats.js";

export const Verdict = { Open: 0, Testable: 1, Untestable: 2, Aborted: 3 } as const;

/** A fault with fewer tests than are wanted is given up when so many cubes of it have only repeated others. */
const MOST_MISSES = 24;

/** The account of a pass: the tests so far, and what is known and still wanted of each fault in its list. */
export class Tally {
  readonly patterns: Pair[] = [];
  /** Per fault, a `Verdict`. A testable one has been detected by simulation. */
  readonly verdicts: Uint8Array;
  /** How many faults still want tests. */
  left: number;
  ticks = 0;
  blocks = 0;
  readonly leaders: Leaders = { count: 0, ticks: 0 };
  hasMetRepeat = false;
  /** The faults that were put off are on offer again, and one that is given up now is aborted. */
  usesSolver = false;
  /** Faults that the last block finished, per test. */
  lastYield = Infinity;

  /** Per fault, a `Standing`. */
  readonly standings: Uint8Array;

  /** Per share, how many of its faults are on offer. */
  private readonly offers = new Int32Array(SHARES);
  /** Per fault, the unfinished cubes that are to keep it. */
  private readonly promised: Int32Array;
  private readonly isPutOff: Uint8Array;
  private readonly misses: Uint8Array;
  private readonly keys: Set<string> | undefined;

  /** `missing` has the number of tests that each fault wants. If repeats matter, `earlier` has the tests to avoid. */
  constructor(
    private readonly missing: Int32Array,
    earlier?: readonly Pair[],
  ) {
    this.verdicts = new Uint8Array(missing.length);
    this.promised = new Int32Array(missing.length);
    this.isPutOff = new Uint8Array(missing.length);
    this.misses = new Uint8Array(missing.length);
    this.keys = earlier && new Set(earlier.map(keyOf));
    this.standings = new Uint8Array(missing.length);
    this.left = 0;
    for (let fault = 0; fault < missing.length; fault++) this.restate(fault);
  }

  get leaderTicks(): number {
    return this.leaders.ticks / Math.max(1, this.leaders.count);
  }

  isOnOffer(fault: number): boolean {
    return (this.standings[fault] & Standing.Wanted) !== 0;
  }

  hasOffers(share: number): boolean {
    return this.offers[share] > 0;
  }

  /** Once nothing is on offer: offers the faults that were put off to the solver, and says whether there are any. */
  resume(): boolean {
    this.usesSolver = true;
    this.isPutOff.fill(0);
    this.missing.forEach((_, fault) => this.restate(fault));
    return this.left > 0;
  }

  /** Takes faults off the offer while a cube is to keep them, or with -1 puts them back. */
  promise(faults: Int32Array, cubes = 1): void {
    for (const fault of faults) {
      this.promised[fault] += cubes;
      this.restate(fault);
    }
  }

  note({ untestable, checked, givenUp, ticks, leaders }: Findings): void {
    this.ticks += ticks;
    this.leaders.count += leaders.count;
    this.leaders.ticks += leaders.ticks;
    for (const fault of checked)
      if (this.standings[fault] !== 0) this.standings[fault] |= Standing.WasChecked;
    for (const fault of untestable) this.giveUp(fault, Verdict.Untestable);
    for (const fault of givenUp) {
      if (this.usesSolver) this.giveUp(fault, Verdict.Aborted);
      else this.isPutOff[fault] = 1;
      this.restate(fault);
    }
  }

  /** Keeps those of a block's tests that add something. `placed` has the faults that its cubes held. */
  accept(tests: Tests, placed: Int32Array): void {
    const { missing, misses, left } = this;
    const missingBefore = placed.map((fault) => missing[fault]);
    const useful = this.credit(tests);

    tests.patterns.forEach((pair, at) => {
      if (((useful >> at) & 1) === 0) return;
      this.patterns.push(pair);
      this.keys?.add(keyOf(pair));
    });
    if (this.left < left) this.lastYield = (left - this.left) / tests.patterns.length;

    placed.forEach((fault, at) => {
      const wasInVain = missing[fault] > 0 && missing[fault] === missingBefore[at];
      if (wasInVain && ++misses[fault] >= MOST_MISSES) this.giveUp(fault, Verdict.Aborted);
    });
  }

  /** Brings a fault's standing, and the counts, up to date. */
  private restate(fault: number): void {
    const before = this.standings[fault];
    const missing = this.missing[fault];
    const wanted = this.isPutOff[fault]
      ? 0
      : Math.min(Math.max(missing - this.promised[fault], 0), Standing.Wanted);
    this.standings[fault] = missing > 0 ? wanted | Standing.IsLive | (before & Standing.WasChecked) : 0;

    this.left += Number(missing > 0) - Number(before !== 0);
    this.offers[shareOf(fault, this.usesSolver)] +=
      Number(wanted > 0) - Number((before & Standing.Wanted) !== 0);
  }

  /** Counts the detections, by as few of the tests as come easily, and returns a bit for each of those. */
  private credit({ patterns, hits }: Tests): number {
    const { missing, verdicts } = this;
    const fresh = this.freshAmong(patterns);
    let useful = 0;

    for (let at = 0; at < hits.length; at += 2) {
      const fault = hits[at];
      if (verdicts[fault] === Verdict.Untestable)
        throw new Error("a fault that was proved untestable is detected");
      verdicts[fault] = Verdict.Testable;

      for (let tests = hits[at + 1] & fresh; tests !== 0 && missing[fault] > 0;) {
        const choice = tests & useful || tests;
        const test = choice & -choice;
        useful |= test;
        tests ^= test;
        missing[fault]--;
      }
      this.restate(fault);
    }
    return useful;
  }

  private giveUp(fault: number, verdict: number): void {
    const { verdicts, missing } = this;
    if (verdict === Verdict.Untestable && verdicts[fault] === Verdict.Testable)
      throw new Error("a fault that has a test was proved untestable");

    if (verdicts[fault] === Verdict.Open) verdicts[fault] = verdict;
    missing[fault] = 0;
    this.restate(fault);
  }

  /** A bit for each pair that is no repeat. */
  private freshAmong(pairs: readonly Pair[]): number {
    const { keys } = this;
    if (!keys) return -1;

    const ofBlock = pairs.map(keyOf);
    let fresh = 0;
    ofBlock.forEach((key, at) => {
      if (keys.has(key) || ofBlock.indexOf(key) < at) this.hasMetRepeat = true;
      else fresh |= 1 << at;
    });
    return fresh;
  }
}
