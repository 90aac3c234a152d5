import { lowestLane } from "@atspeed/logic-sim";
import type { Solver } from "@atspeed/sat";
import { type BitSet, countBits } from "./bit-set.js";

/** The literals that must all be true for a pair to test one fault. */
export type Requirement = ArrayLike<number>;

/**
 * For each literal, the requirements that imply it by unit propagation. Two requirements that imply
 * opposite literals cannot share a pair, so a growing pair sheds most candidates 32 at a time, unasked.
 *
 * The sets are sparse lists of words. Neighbouring requirements imply much the same, which keeps them short.
 */
export class ConflictIndex {
  /** Words visited so far, to count towards a budget. */
  work = 0;
  private readonly start: Int32Array;
  /** Pairs of a word's index and its bits. */
  private readonly entries: Int32Array;

  constructor(solver: Solver, requirements: readonly Requirement[]) {
    const literalCount = 2 * solver.variableCount;
    const bits = new Int32Array(literalCount);
    const touched = new Int32Array(literalCount);
    const blocks: Int32Array[] = [];
    const start = (this.start = new Int32Array(literalCount + 1));
    for (let first = 0; first < requirements.length; first += 32) {
      let count = 0;
      for (let at = first; at < Math.min(first + 32, requirements.length); at++) {
        solver.assumeOnly(requirements[at]);
        if (!solver.propagate()) continue;
        const implied = solver.implied();
        for (let next = 0; next < implied.length; next++) {
          if (bits[implied[next]] === 0) touched[count++] = implied[next];
          bits[implied[next]] |= 1 << (at & 31);
        }
      }
      const block = new Int32Array(2 * count);
      for (let at = 0; at < count; at++) {
        const literal = touched[at];
        block[2 * at] = literal;
        block[2 * at + 1] = bits[literal];
        bits[literal] = 0;
        start[literal + 1] += 2;
      }
      blocks.push(block);
    }
    solver.retractTo(0);

    for (let literal = 0; literal < literalCount; literal++) start[literal + 1] += start[literal];
    const entries = (this.entries = new Int32Array(start[literalCount]));
    const next = start.slice();
    blocks.forEach((block, word) => {
      for (let at = 0; at < block.length; at += 2) {
        entries[next[block[at]]++] = word;
        entries[next[block[at]]++] = block[at + 1];
      }
    });
  }

  /** Removes the candidates that contradict one of the literals from index `from` on. */
  exclude(candidates: BitSet, literals: Int32Array, from = 0): void {
    const { start, entries } = this;
    let work = 0;
    for (let next = from; next < literals.length; next++) {
      const first = start[literals[next] ^ 1];
      const end = start[(literals[next] ^ 1) + 1];
      for (let at = first; at < end; at += 2) candidates[entries[at]] &= ~entries[at + 1];
      work += end - first;
    }
    this.work += work / 2;
  }

  /**
   * Per requirement, how much it is opposed: the number of requirements against each literal that it
   * implies, summed. It ranks much as the true number of conflicts does, which costs quadratic time.
   */
  opposition(requirementCount: number): Float64Array {
    const { start, entries } = this;
    const opposition = new Float64Array(requirementCount);
    for (let literal = 0; literal + 1 < start.length; literal++) {
      let against = 0;
      for (let at = start[literal ^ 1]; at < start[(literal ^ 1) + 1]; at += 2)
        against += countBits(entries[at + 1]);
      if (against === 0) continue;
      for (let at = start[literal]; at < start[literal + 1]; at += 2) {
        for (let rest = entries[at + 1]; rest !== 0; rest &= rest - 1) {
          opposition[32 * entries[at] + lowestLane(rest)] += against;
        }
      }
    }
    return opposition;
  }
}
