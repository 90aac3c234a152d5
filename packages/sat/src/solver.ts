import { askCadical } from "./cadical.js";
import { FALSE, GateGraph, INPUT } from "./gate-graph.js";
import { type Answer, Search } from "./search.js";

export interface Budget {
  /** Give up, with "unknown", after about this many conflicts. Default: never. */
  readonly conflicts?: number;
}

/** Past this, a query is no longer easy, and CaDiCaL's simplifications repay the cost of starting it. */
const CONFLICTS_BEFORE_CADICAL = 5000;
/** CaDiCaL does not say how much it did, but a query that it gave up on took its whole budget. */
const TICKS_PER_CONFLICT = 500;
const NONE: readonly number[] = [];

/**
 * An incremental solver for very many easy queries on one circuit. Build functions with `input`, `and`,
 * `or` and `xor`, at any time, then ask whether some literals can all be true.
 */
export class Solver extends GateGraph {
  private readonly search = new Search(this);
  /** The core of the last refutation, where CaDiCaL found it. */
  private outsideCore: readonly number[] | undefined;

  /** How many assumptions are on the stack. */
  get depth(): number {
    return this.search.depth;
  }

  /** After "unsat": this many assumptions, from the bottom of the stack, already contradict each other. */
  get refutedDepth(): number {
    return this.search.refutedDepth;
  }

  /** Grows with the work done, and reads the same on every machine: a clock for repeatable budgets. */
  get ticks(): number {
    return this.search.trail.ticks;
  }

  /** Requires one of the literals in every later query. Each query has to justify it: keep these few. */
  addClause(literals: ArrayLike<number>): void {
    this.search.assert(this.or(literals));
  }

  /** Tells the solver that `a` implies `b`, to speed it up. This must already follow from the gates. */
  addLemma(a: number, b: number): void {
    if (a >> 1 === 0 || b >> 1 === 0 || a >> 1 === b >> 1) return;
    this.search.load();
    this.search.trail.addShort(a ^ 1, b, FALSE);
  }

  /** Pushes an assumption for all queries until it is retracted. What it implies is worked out only once. */
  assume(literal: number): void {
    this.search.assume(literal);
  }

  /** Retracts assumptions until `depth` are left. */
  retractTo(depth: number): void {
    this.search.depth = Math.min(depth, this.search.depth);
    this.search.backtrack(this.search.depth);
  }

  /** Makes these literals the whole stack. What it already starts with stays propagated. */
  assumeOnly(literals: ArrayLike<number>, count = literals.length): void {
    const { assumptions, depth } = this.search;
    let shared = 0;
    while (shared < count && shared < depth && assumptions[shared] === literals[shared]) shared++;
    this.retractTo(shared);
    for (let at = shared; at < count; at++) this.search.assume(literals[at]);
  }

  /** The literals that are true now, oldest first, under the same terms as `isImplied`. A view: read it at once. */
  implied(): Int32Array {
    return this.search.trail.literals.subarray(0, this.search.trail.size);
  }

  /** False if unit propagation alone refutes the assumptions. True decides nothing. */
  propagate(): boolean {
    this.outsideCore = undefined;
    this.search.backtrack(this.search.depth);
    return this.search.run(false, 0) !== "unsat";
  }

  /**
   * Whether propagation has made the literal true: ask after `propagate`, or after `retractTo` on a
   * propagated stack. Straight after `solve` the answer includes that query's decisions.
   */
  isImplied(literal: number): boolean {
    return this.search.trail.value[literal] === 1;
  }

  /** Whether the stacked assumptions and these can hold together. These count for this call alone. */
  solve(assumptions: ArrayLike<number> = NONE, budget?: Budget): Answer {
    const { search } = this;
    const { depth } = search;
    this.outsideCore = undefined;
    search.backtrack(depth);
    for (let at = 0; at < assumptions.length; at++) search.assume(assumptions[at]);
    const answer = search.run(true, budget?.conflicts ?? Infinity);
    // The trail stays as it is, to be read. The next call that needs it backtracks first.
    search.depth = depth;
    return answer;
  }

  /** As `solve`, but hands a query that proves hard to CaDiCaL. Leave the solver alone until it resolves. */
  async solveHard(assumptions: ArrayLike<number> = NONE, budget?: Budget): Promise<Answer> {
    const conflicts = budget?.conflicts ?? Infinity;
    const easy = this.solve(assumptions, { conflicts: Math.min(conflicts / 2, CONFLICTS_BEFORE_CADICAL) });
    if (easy !== "unknown") return easy;
    const { search } = this;
    const assumed = [...search.assumptions.subarray(0, search.depth), ...Array.from(assumptions)];
    search.backtrack(0);
    const asserted = search.justifier.queue.subarray(0, search.justifier.size);
    const verdict = await askCadical(this, [...assumed, ...asserted], conflicts);
    search.trail.ticks += verdict.answer === "unknown" ? TICKS_PER_CONFLICT * conflicts : 0;
    if (verdict.answer === "sat") {
      // Decisions follow the phases, so this search meets no conflict. It checks the model and trims it.
      for (const literal of verdict.model) search.trail.phase[literal >> 1] = literal;
      return this.solve(assumptions, budget);
    }
    if (verdict.answer === "unsat") {
      const failed = new Set(verdict.failed);
      this.outsideCore = assumed.filter((literal) => failed.has(literal));
      search.refutedDepth = assumed.findLastIndex((literal) => failed.has(literal)) + 1;
    }
    return verdict.answer;
  }

  /** After "sat": input literals that force the assumptions, whatever values the other inputs take. */
  cube(): number[] {
    const { queue, size } = this.search.justifier;
    const cube: number[] = [];
    for (let at = 0; at < size; at++) {
      if (queue[at] > 1 && this.type[queue[at] >> 1] === INPUT) cube.push(queue[at]);
    }
    return cube;
  }

  /**
   * After "sat": the literal's value, or `undefined` if the assumptions hold without it. For the values of
   * all gates, complete the `cube` and `simulate`.
   */
  value(literal: number): boolean | undefined {
    if (literal >> 1 === 0) return literal !== FALSE;
    const { isNeeded } = this.search.justifier;
    return isNeeded[literal] ? true : isNeeded[literal ^ 1] ? false : undefined;
  }

  /** After "unsat": assumptions that contradict each other. There may be a smaller such set. */
  failedAssumptions(): number[] {
    if (this.outsideCore) return [...this.outsideCore];
    const { refutedDepth, assumptions, analysis } = this.search;
    if (refutedDepth === 0) return [];
    const last = assumptions[refutedDepth - 1];
    return [...analysis.decisionsBehind(last), last];
  }

  override clear(): void {
    super.clear();
    this.search.clear();
  }
}
