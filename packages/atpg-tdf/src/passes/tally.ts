import type { Pair } from "@atspeed/circuit";
import type { Block } from "../blocks/block.js";
import { keyOf } from "../repeats.js";

export const Verdict = { Open: 0, Testable: 1, Untestable: 2, Aborted: 3 } as const;

/** A fault with fewer tests than are wanted is given up when it has led this many blocks in vain. */
const MOST_MISSES = 12;
/** A task is told no more than fits a byte. */
const MOST_WANTED = 255;

/** The account of a pass: the tests so far, and what is known and still wanted of each fault in its list. */
export class Tally {
  readonly patterns: Pair[] = [];
  /** Per fault, a `Verdict`. A testable one has been detected by simulation. */
  readonly verdicts: Uint8Array;
  /** As `BlockTask.wanted`. */
  readonly wanted: Uint8Array;
  /** How many faults still want tests. */
  left = 0;
  ticks = 0;
  hasMetRepeat = false;

  private readonly misses: Uint8Array;
  private readonly keys: Set<string> | undefined;

  /** `missing` has the number of tests that each fault wants. If repeats matter, `earlier` has the tests to avoid. */
  constructor(
    private readonly missing: Int32Array,
    earlier?: readonly Pair[],
  ) {
    this.verdicts = new Uint8Array(missing.length);
    this.wanted = new Uint8Array(missing.length);
    this.misses = new Uint8Array(missing.length);
    this.keys = earlier && new Set(earlier.map(keyOf));
    for (let at = 0; at < missing.length; at++) {
      this.wanted[at] = Math.min(missing[at], MOST_WANTED);
      if (missing[at] > 0) this.left++;
    }
  }

  /** Keeps those of a block's tests that add something. Blocks built at the same time may have done its work. */
  accept({ patterns, hits, untestable, aborted, leaders, ticks }: Block): void {
    const { missing, verdicts } = this;
    this.ticks += ticks;
    for (const fault of untestable) this.giveUp(fault, Verdict.Untestable);
    for (const fault of aborted) this.giveUp(fault, Verdict.Aborted);

    const missingBefore = leaders.map((fault) => missing[fault]);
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
        this.setMissing(fault, missing[fault] - 1);
      }
    }

    patterns.forEach((pair, at) => {
      if (((useful >> at) & 1) === 0) return;
      this.patterns.push(pair);
      this.keys?.add(keyOf(pair));
    });

    leaders.forEach((fault, at) => {
      const wasInVain = missing[fault] > 0 && missing[fault] === missingBefore[at];
      if (wasInVain && ++this.misses[fault] >= MOST_MISSES) this.giveUp(fault, Verdict.Aborted);
    });
  }

  private giveUp(fault: number, verdict: number): void {
    const { verdicts } = this;
    if (verdict === Verdict.Untestable && verdicts[fault] === Verdict.Testable)
      throw new Error("a fault that has a test was proved untestable");

    if (verdicts[fault] === Verdict.Open || verdict === Verdict.Untestable) verdicts[fault] = verdict;
    this.setMissing(fault, 0);
  }

  private setMissing(fault: number, count: number): void {
    if (count === 0 && this.missing[fault] > 0) this.left--;
    this.missing[fault] = count;
    this.wanted[fault] = Math.min(count, MOST_WANTED);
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
