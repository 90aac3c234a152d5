import { hash, NodeTable } from "./node-table.js";

// A step that is not one of these is a variable: make a node of the last two values, and cache it.
const CALL = -1;
const COMBINE = -2;
const REMEMBER = -3;

/** What `solve` returns when it has scheduled further steps instead of an answer. */
export const PENDING = -1;

const NODES_PER_CACHE_ENTRY = 2;
const MOST_CACHE_ENTRIES = 2 ** 21;

/**
 * Runs the recursive definitions of the operations on a stack of its own, because a diagram can be
 * deeper than the call stack. A call is (a, b, c): two operands, then a third one or a negative tag
 * that names the operation. Steps run in the reverse of the order in which they are scheduled.
 */
export abstract class Machine extends NodeTable {
  /** Per entry: a, b, c, result. Lossy. No call has `a` = 0 by the time it is cached, so 0 is free. */
  private cache = new Int32Array(4 * 64);
  private steps = new Int32Array(4 * 16);
  private stepEnd = 0;
  private misses = 0;
  private readonly values: number[] = [];

  /** Answers a call outright, or schedules the steps that will and returns `PENDING`. */
  protected abstract solve(a: number, b: number, c: number): number;

  override compact(roots: ArrayLike<number>): number[] {
    this.cache.fill(0);
    return super.compact(roots);
  }

  protected run(first: number, second: number, third: number): number {
    this.stepEnd = 0;
    const direct = this.solve(first, second, third);
    if (direct !== PENDING) return direct;
    const { values } = this;
    let depth = 0;
    while (this.stepEnd > 0) {
      const { steps } = this;
      const at = (this.stepEnd -= 4);
      const step = steps[at];
      const c = steps[at + 3];
      if (step === CALL || step === COMBINE) {
        const b = step === CALL ? steps[at + 2] : values[--depth];
        const a = step === CALL ? steps[at + 1] : values[--depth];
        const value = this.solve(a, b, c);
        if (value !== PENDING) values[depth++] = value;
        continue;
      }
      if (step !== REMEMBER) {
        depth--;
        values[depth - 1] = this.node(step, values[depth - 1], values[depth]);
      }
      this.store(steps[at + 1], steps[at + 2], c, values[depth - 1]);
    }
    return values[0];
  }

  /** The known result of a call, or `PENDING`. */
  protected cached(a: number, b: number, c: number): number {
    const { cache } = this;
    const at = (hash(a, b, c) << 2) & (cache.length - 1);
    return cache[at] === a && cache[at + 1] === b && cache[at + 2] === c ? cache[at + 3] : PENDING;
  }

  /** Schedules a call, which leaves one value. */
  protected call(a: number, b: number, c: number): number {
    return this.schedule(CALL, a, b, c);
  }

  /** Schedules an operation on the last two values. */
  protected combine(operation: number): number {
    return this.schedule(COMBINE, 0, 0, operation);
  }

  /** Schedules the caching of the last value as the result of a call. */
  protected remember(a: number, b: number, c: number): number {
    return this.schedule(REMEMBER, a, b, c);
  }

  /** Schedules a node of the last two values, low then high, as the result of a call. */
  protected build(variable: number, a: number, b: number, c: number): number {
    return this.schedule(variable, a, b, c);
  }

  private schedule(step: number, a: number, b: number, c: number): number {
    const at = this.stepEnd;
    if (at === this.steps.length) {
      const longer = new Int32Array(2 * at);
      longer.set(this.steps);
      this.steps = longer;
    }
    const { steps } = this;
    steps[at] = step;
    steps[at + 1] = a;
    steps[at + 2] = b;
    steps[at + 3] = c;
    this.stepEnd = at + 4;
    return PENDING;
  }

  private store(a: number, b: number, c: number, result: number): void {
    if (++this.misses > this.cache.length) this.resizeCache();
    const { cache } = this;
    const at = (hash(a, b, c) << 2) & (cache.length - 1);
    cache[at] = a;
    cache[at + 1] = b;
    cache[at + 2] = c;
    cache[at + 3] = result;
  }

  /** The cache grows with the work done, not just with the table: a thrashing cache costs exponential time. */
  private resizeCache(): void {
    this.misses = 0;
    const entries = this.cache.length / 4;
    const wanted = Math.max(
      this.size / NODES_PER_CACHE_ENTRY,
      Math.min(16 * this.size, MOST_CACHE_ENTRIES / 8),
    );
    if (entries < Math.min(wanted, MOST_CACHE_ENTRIES)) this.cache = new Int32Array(2 * this.cache.length);
  }
}
