import type { ActivityHeap } from "./activity.js";
import { withRoom } from "./arrays.js";
import { HEADER, Standing, type Trail } from "./trail.js";

/** In `Trail.reason`: the literal was decided or assumed. No long clause has this offset. */
export const DECIDED = -0x80000000;

/** Conflict analysis: the first-UIP clause of a conflict, and the assumptions behind a refutation. */
export class Analysis {
  /** The learnt clause: the literal that it asserts, then the false literal of the highest level. */
  clause = new Int32Array(1);
  size = 0;
  private seen = new Uint8Array(1);
  private marked = new Int32Array(1);
  private markedCount = 0;

  constructor(private readonly trail: Trail) {}

  reserve(variables: number): void {
    this.clause = withRoom(this.clause, variables + 1);
    this.seen = withRoom(this.seen, variables);
    this.marked = withRoom(this.marked, variables);
  }

  /** Derives `clause` from the trail's conflict, and returns the level at which it becomes unit. */
  learn(heap: ActivityHeap | undefined): number {
    const { trail, seen, marked, clause } = this;
    const { conflict, literals, levelOf, reason, level } = trail;
    this.markClause(conflict[0], conflict[1]);
    this.mark(conflict[2]);
    let size = 1;
    let open = 0;
    for (let sorted = 0, at = trail.size; ;) {
      for (; sorted < this.markedCount; sorted++) {
        if (levelOf[marked[sorted] >> 1] === level) open++;
        else clause[size++] = marked[sorted];
      }
      while (!seen[literals[--at] >> 1]);
      clause[0] = literals[at] ^ 1;
      if (--open === 0) break;
      this.markClause(reason[literals[at] & ~1], reason[literals[at] | 1]);
    }

    this.size = 1;
    let jump = 0;
    for (let at = 1; at < size; at++) {
      const literal = clause[at];
      if (this.isImpliedByTheRest(literal)) continue;
      clause[this.size++] = literal;
      if (levelOf[literal >> 1] <= jump) continue;
      jump = levelOf[literal >> 1];
      clause[this.size - 1] = clause[1];
      clause[1] = literal;
    }
    if (heap) {
      for (let at = 0; at < this.markedCount; at++) heap.bump(marked[at] >> 1);
      heap.decay();
    }
    this.unmark();
    return jump;
  }

  /** The decisions that imply the given false literal, as the literals that were decided. */
  decisionsBehind(falseLiteral: number): number[] {
    const { reason } = this.trail;
    const decisions: number[] = [];
    this.mark(falseLiteral);
    for (let at = 0; at < this.markedCount; at++) {
      const literal = this.marked[at];
      if (reason[literal & ~1] === DECIDED) decisions.push(literal ^ 1);
      else this.markClause(reason[literal & ~1], reason[literal | 1]);
    }
    this.unmark();
    return decisions;
  }

  private mark(falseLiteral: number): void {
    const variable = falseLiteral >> 1;
    if (this.seen[variable] || this.trail.levelOf[variable] === 0) return;
    this.seen[variable] = 1;
    this.marked[this.markedCount++] = falseLiteral;
  }

  /** The true literal of a long reason needs no exception: its variable is marked already. */
  private markClause(a: number, b: number): void {
    if (a >= 0) {
      this.mark(a);
      this.mark(b);
      return;
    }
    const { clauses } = this.trail;
    if (clauses[~a + 1] === Standing.Idle) clauses[~a + 1] = Standing.Used;
    for (let at = ~a + HEADER, end = at + clauses[~a]; at < end; at++) this.mark(clauses[at]);
  }

  private isImpliedByTheRest(literal: number): boolean {
    const { reason, clauses } = this.trail;
    const a = reason[literal & ~1];
    if (a === DECIDED) return false;
    if (a >= 0) return this.isCovered(a) && this.isCovered(reason[literal | 1]);
    for (let at = ~a + HEADER, end = at + clauses[~a]; at < end; at++) {
      if (!this.isCovered(clauses[at])) return false;
    }
    return true;
  }

  private isCovered(literal: number): boolean {
    return this.seen[literal >> 1] === 1 || this.trail.levelOf[literal >> 1] === 0;
  }

  private unmark(): void {
    while (this.markedCount > 0) this.seen[this.marked[--this.markedCount] >> 1] = 0;
  }
}
