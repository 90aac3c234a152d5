import { PairLists, withRoom } from "./arrays.js";
import { FALSE, TRUE } from "./gate-graph.js";

/** A long clause in `clauses` is its size, its standing, then its literals with the two watched ones first. */
export const HEADER = 2;
export const Standing = { Permanent: 0, Idle: 1, Used: 2 } as const;

/**
 * The clauses, the current assignment and unit propagation.
 *
 * A clause of up to three literals, which is nearly every gate clause, is listed whole under each of them,
 * padded with FALSE, and so is never moved or fetched. Longer ones have two watched literals.
 *
 * A gate's clauses may be added while its operands have values. Propagation can then miss an implication,
 * but it never misses a conflict.
 */
export class Trail {
  /** Per literal: 1 true, -1 false, 0 unassigned. */
  value = new Int8Array(2);
  /** Per variable. */
  levelOf = new Int32Array(1);
  /** Per variable, two entries: the other literals of a short clause, or `~offset` of a long one. */
  reason = new Int32Array(2);
  /** Per variable, its literal that was true last. */
  phase = new Int32Array(1);
  literals = new Int32Array(1);
  size = 0;
  level = 0;
  /** Per level, the size of the trail when the next level began. */
  levelEnd = new Int32Array(64);
  clauses = new Int32Array(256);
  clausesEnd = 0;
  /** After `propagate` fails: the three literals of a short clause, or `~offset` of a long one. */
  readonly conflict = new Int32Array(3);
  /** Literals propagated so far: a clock that reads the same on every machine. */
  ticks = 0;
  private variables = 1;
  private propagated = 0;
  private readonly short = new PairLists();
  private readonly watches = new PairLists();

  constructor() {
    this.value[TRUE] = 1;
    this.value[FALSE] = -1;
  }

  reserve(variables: number): void {
    if (variables > this.levelOf.length) {
      this.levelOf = withRoom(this.levelOf, variables);
      const room = this.levelOf.length;
      this.value = withRoom(this.value, 2 * room);
      this.reason = withRoom(this.reason, 2 * room);
      this.phase = withRoom(this.phase, room);
      this.literals = withRoom(this.literals, room);
      this.short.reserve(2 * room);
      this.watches.reserve(2 * room);
    }
    this.phase.fill(0, this.variables, variables);
    this.variables = variables;
  }

  clear(): void {
    this.value.fill(0, 2, 2 * this.variables);
    this.short.clear(2 * this.variables);
    this.watches.clear(2 * this.variables);
    this.size = this.propagated = this.level = this.clausesEnd = 0;
    this.variables = 1;
  }

  addShort(a: number, b: number, c: number): void {
    this.short.add(a, b, c);
    if (b !== FALSE) this.short.add(b, a, c);
    if (c !== FALSE) this.short.add(c, a, b);
  }

  addLong(literals: Int32Array, size: number, standing: number): number {
    const offset = this.clausesEnd;
    this.clausesEnd += HEADER + size;
    const clauses = (this.clauses = withRoom(this.clauses, this.clausesEnd));
    clauses[offset] = size;
    clauses[offset + 1] = standing;
    for (let at = 0; at < size; at++) clauses[offset + HEADER + at] = literals[at];
    this.watches.add(literals[0], literals[1], offset);
    this.watches.add(literals[1], literals[0], offset);
    return offset;
  }

  /** At level 0, drops the learnt clauses that no conflict has used since last time. Returns how many stay. */
  forgetIdleClauses(): number {
    const old = this.clauses.slice(0, this.clausesEnd);
    this.watches.clear(2 * this.variables);
    this.clausesEnd = 0;
    let kept = 0;
    for (let offset = 0; offset < old.length; offset += HEADER + old[offset]) {
      if (old[offset + 1] === Standing.Idle) continue;
      const learnt = old[offset + 1] === Standing.Used;
      this.addLong(old.subarray(offset + HEADER), old[offset], learnt ? Standing.Idle : Standing.Permanent);
      if (learnt) kept++;
    }
    return kept;
  }

  openLevel(): void {
    if (this.level === this.levelEnd.length) this.levelEnd = withRoom(this.levelEnd, this.level + 1);
    this.levelEnd[this.level++] = this.size;
  }

  assign(literal: number, reasonA: number, reasonB: number): void {
    this.value[literal] = 1;
    this.value[literal ^ 1] = -1;
    this.levelOf[literal >> 1] = this.level;
    this.phase[literal >> 1] = literal;
    this.reason[literal & ~1] = reasonA;
    this.reason[literal | 1] = reasonB;
    this.literals[this.size++] = literal;
  }

  /** Undoes the levels above this one, which must be below the current one. */
  backtrack(level: number): void {
    const { value, literals } = this;
    const end = this.levelEnd[level];
    for (let at = end; at < this.size; at++) value[literals[at]] = value[literals[at] ^ 1] = 0;
    this.size = this.propagated = end;
    this.level = level;
  }

  /** False on a conflict. */
  propagate(): boolean {
    const { value, literals, levelOf, phase, reason, level } = this;
    const { items, bounds } = this.short;
    const watchBounds = this.watches.bounds;
    const first = this.propagated;
    let { size } = this;
    for (let next = first; next < size; next++) {
      const falsified = literals[next] ^ 1;
      for (let at = bounds[2 * falsified], end = bounds[2 * falsified + 1]; at < end; at += 2) {
        const a = items[at];
        const b = items[at + 1];
        const sum = value[a] + value[b];
        if (sum >= 0) continue;
        if (sum === -2) {
          this.size = size;
          return this.fail(falsified, a, b);
        }
        // `assign`, by hand: this is the hottest loop. One of the two values is 0 and the other -1.
        const implied = a ^ ((a ^ b) & value[a]);
        value[implied] = 1;
        value[implied ^ 1] = -1;
        levelOf[implied >> 1] = level;
        phase[implied >> 1] = implied;
        reason[implied & ~1] = falsified;
        reason[implied | 1] = a ^ b ^ implied;
        literals[size++] = implied;
      }
      if (watchBounds[2 * falsified] === watchBounds[2 * falsified + 1]) continue;
      this.size = size;
      if (!this.visitWatches(falsified)) return false;
      size = this.size;
    }
    this.ticks += size - first;
    this.propagated = this.size = size;
    return true;
  }

  private fail(a: number, b: number, c: number): false {
    this.ticks += this.size - this.propagated;
    this.conflict[0] = a;
    this.conflict[1] = b;
    this.conflict[2] = c;
    return false;
  }

  private visitWatches(falsified: number): boolean {
    const { value, clauses, watches } = this;
    const { bounds } = watches;
    let { items } = watches;
    let end = bounds[2 * falsified + 1];
    for (let at = bounds[2 * falsified]; at < end; at += 2) {
      if (value[items[at]] === 1) continue;
      const offset = items[at + 1];
      const first = offset + HEADER;
      const other = clauses[first] ^ clauses[first + 1] ^ falsified;
      items[at] = other;
      if (value[other] === 1) continue;
      const last = first + clauses[offset];
      let spare = first + 2;
      while (spare < last && value[clauses[spare]] === -1) spare++;
      if (spare === last) {
        if (value[other] === -1) return this.fail(~offset, FALSE, FALSE);
        this.assign(other, ~offset, FALSE);
        continue;
      }
      const replacement = clauses[spare];
      clauses[first] = other;
      clauses[first + 1] = replacement;
      clauses[spare] = falsified;
      bounds[2 * falsified + 1] = end -= 2;
      items[at] = items[end];
      items[at + 1] = items[end + 1];
      at -= 2;
      watches.add(replacement, other, offset);
      items = watches.items;
    }
    return true;
  }
}
