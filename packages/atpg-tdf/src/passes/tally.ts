import type { Pair } from "@atspeed/circuit";
import type { Findings, Tests, Visit } from "../blocks/block.js";
import { keyOf } from "../repeats.js";

export const Verdict = { Open: 0, Testable: 1, Untestable: 2, Aborted: 3 } as const;

/** A fault with fewer tests than are wanted is given up when so many cubes of it have only repeated others. */
const MOST_MISSES = 24;
const MOST_WANTED = 255;
/** Neighbours in the list lie together in the circuit, so a share has runs of this many. */
const RUN_BITS = 5;

/** The account of a pass: the tests so far, and what is known and still wanted of each fault in its list. */
export class Tally {
  readonly patterns: Pair[] = [];
  /** Per fault, a `Verdict`. A testable one has been detected by simulation. */
  readonly verdicts: Uint8Array;
  /** How many faults still want tests. */
  left: number;
  ticks = 0;
  visits = 0;
  hasMetRepeat = false;
  /** Faults that the last block finished, per test. */
  lastYield = Infinity;

  /** Includes every fault that still wants tests. It is replaced, never changed. */
  private places: Int32Array;
  /** Per fault, the unfinished cubes that hold it. */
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
    this.places = missing.map((_, at) => at);
    this.left = this.live().length;
  }

  /** The faults that still want tests. */
  live(): Int32Array {
    const { places, missing } = this;
    if (places.length === this.left) return places;

    const kept = new Int32Array(places.length);
    let count = 0;
    for (let next = 0; next < places.length; next++)
      if (missing[places[next]] > 0) kept[count++] = places[next];
    return (this.places = kept.slice(0, count));
  }

  isOnOffer(fault: number): boolean {
    return this.missing[fault] > this.promised[fault] && this.isPutOff[fault] === 0;
  }

  hasOffers(): boolean {
    return this.places.some((fault) => this.isOnOffer(fault));
  }

  /** The faults of a share that want cubes. Hard ones are dealt singly, since each takes long. */
  offer(share: number, shares: number, areHard: boolean): Pick<Visit, "offered" | "wanted"> {
    const { places } = this;
    const runBits = areHard ? 0 : RUN_BITS;
    const offered = new Int32Array(places.length);
    const wanted = new Uint8Array(places.length);

    let count = 0;
    for (let next = 0; next < places.length; next++) {
      const fault = places[next];
      if ((fault >> runBits) % shares !== share || !this.isOnOffer(fault)) continue;
      wanted[count] = Math.min(this.missing[fault] - this.promised[fault], MOST_WANTED);
      offered[count++] = fault;
    }
    return { offered: offered.slice(0, count), wanted: wanted.slice(0, count) };
  }

  /** Puts the faults that were put off on offer again, and says whether there are any. */
  resume(): boolean {
    this.isPutOff.fill(0);
    return this.left > 0;
  }

  promise(faults: Int32Array): void {
    for (const fault of faults) this.promised[fault]++;
  }

  note({ placed, untestable, givenUp, ticks }: Findings, isLastResort: boolean): void {
    this.ticks += ticks;
    this.promise(placed);
    for (const fault of untestable) this.giveUp(fault, Verdict.Untestable);
    for (const fault of givenUp) {
      if (isLastResort) this.giveUp(fault, Verdict.Aborted);
      else this.isPutOff[fault] = 1;
    }
  }

  /** Keeps those of a block's tests that add something. `placed` has the faults that its cubes held. */
  accept(tests: Tests, placed: readonly Int32Array[]): void {
    const { missing, misses, left } = this;
    const missingBefore = placed.map((faults) => faults.map((fault) => missing[fault]));
    const useful = this.credit(tests);

    tests.patterns.forEach((pair, at) => {
      if (((useful >> at) & 1) === 0) return;
      this.patterns.push(pair);
      this.keys?.add(keyOf(pair));
    });
    if (this.left < left) this.lastYield = (left - this.left) / tests.patterns.length;

    placed.forEach((faults, list) => {
      faults.forEach((fault, at) => {
        this.promised[fault]--;
        const wasInVain = missing[fault] > 0 && missing[fault] === missingBefore[list][at];
        if (wasInVain && ++misses[fault] >= MOST_MISSES) this.giveUp(fault, Verdict.Aborted);
      });
    });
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
        if (--missing[fault] === 0) this.left--;
      }
    }
    return useful;
  }

  private giveUp(fault: number, verdict: number): void {
    const { verdicts, missing } = this;
    if (verdict === Verdict.Untestable && verdicts[fault] === Verdict.Testable)
      throw new Error("a fault that has a test was proved untestable");

    if (verdicts[fault] === Verdict.Open) verdicts[fault] = verdict;
    if (missing[fault] > 0) this.left--;
    missing[fault] = 0;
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
