import { withRoom } from "./arrays.js";
import { type GateGraph, INPUT, XOR } from "./gate-graph.js";
import type { Trail } from "./trail.js";

export const ALL_JUSTIFIED = -1;

/**
 * Picks decisions by working back from the goals, as the D-algorithm does.
 *
 * A true literal is *needed* if it is a goal or explains a needed gate's value. Once every needed gate is
 * explained by needed operands, the needed inputs alone force the goals. So the search can stop there,
 * and no variable outside the goals' cones is ever decided.
 */
export class Justifier {
  /** The needed literals. Those before `explained` have their operands here too. */
  queue = new Int32Array(1);
  size = 0;
  /** Per literal. */
  isNeeded = new Uint8Array(2);
  private explained = 0;
  private goalsTaken = 0;
  /** Per level, `size`, `explained` and `goalsTaken` when the next level began. */
  private saved = new Int32Array(128);

  constructor(
    private readonly graph: GateGraph,
    private readonly trail: Trail,
  ) {}

  reserve(variables: number): void {
    this.queue = withRoom(this.queue, variables);
    this.isNeeded = withRoom(this.isNeeded, 2 * variables);
  }

  need(literal: number): void {
    if (this.isNeeded[literal]) return;
    this.isNeeded[literal] = 1;
    this.queue[this.size++] = literal;
  }

  /** To be called before the trail opens a level. */
  save(): void {
    const at = 3 * this.trail.level;
    if (at + 3 > this.saved.length) this.saved = withRoom(this.saved, at + 3);
    this.saved[at] = this.size;
    this.saved[at + 1] = this.explained;
    this.saved[at + 2] = this.goalsTaken;
  }

  backtrack(level: number): void {
    this.truncate(this.saved[3 * level]);
    this.explained = this.saved[3 * level + 1];
    this.goalsTaken = this.saved[3 * level + 2];
  }

  clear(): void {
    this.truncate(0);
    this.explained = this.goalsTaken = 0;
  }

  /**
   * The literal to decide next, or `ALL_JUSTIFIED`. The goals must be true, and the trail fully propagated.
   * Each goal is finished before the next is begun, so that a conflict seldom undoes the work on other cones.
   */
  nextDecision(goals: Int32Array, count: number): number {
    for (;;) {
      const decision = this.explain();
      if (decision !== ALL_JUSTIFIED || this.goalsTaken === count) return decision;
      this.need(goals[this.goalsTaken++]);
    }
  }

  private explain(): number {
    const { type, firstOperand, operands, cost } = this.graph;
    const { value, phase } = this.trail;
    const { queue, isNeeded } = this;
    for (; this.explained < this.size; this.explained++) {
      const literal = queue[this.explained];
      const gate = literal >> 1;
      if (type[gate] === INPUT) continue;
      const first = firstOperand[gate];
      const end = firstOperand[gate + 1];
      if (type[gate] === XOR || (literal & 1) === 0) {
        for (let at = first; at < end; at++) {
          const operand = operands[at];
          if (value[operand] === 0) return phase[operand >> 1] || operand;
          this.need(value[operand] === 1 ? operand : operand ^ 1);
        }
        continue;
      }
      // One false operand explains a false AND. Best is one that is needed anyway, then one that is false,
      // then one that was false last time, which tends to avoid the conflicts of earlier queries.
      let best = 0;
      let bestRank = 0;
      for (let at = first; at < end; at++) {
        const falsifier = operands[at] ^ 1;
        if (value[falsifier] === -1) continue;
        const rank =
          value[falsifier] === 1 ? 3 + isNeeded[falsifier] : phase[falsifier >> 1] === falsifier ? 2 : 1;
        if (rank < bestRank || (rank === bestRank && cost[falsifier] >= cost[best])) continue;
        best = falsifier;
        bestRank = rank;
      }
      if (value[best] === 0) return best;
      this.need(best);
    }
    return ALL_JUSTIFIED;
  }

  private truncate(size: number): void {
    const { queue, isNeeded } = this;
    for (let at = size; at < this.size; at++) isNeeded[queue[at]] = 0;
    this.size = size;
  }
}
