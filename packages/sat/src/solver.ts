import { askCadical } from "./cadical.js";
import { FALSE, GateGraph } from "./gate-graph.js";

/** A spent budget is "unknown". */
export type Answer = "sat" | "unsat" | "unknown";
/** As numbered in kernel/search.ts. */
const ANSWERS: readonly Answer[] = ["sat", "unsat", "unknown"];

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
  private readonly run = this.kernel.run;
  /** The last refutation, where CaDiCaL found it. */
  private outside: { readonly core: readonly number[]; readonly depth: number } | undefined;

  /** How many assumptions are on the stack. */
  get depth(): number {
    return this.run.readDepth();
  }

  /** After "unsat": this many assumptions, from the bottom of the stack, already contradict each other. */
  get refutedDepth(): number {
    return this.outside?.depth ?? this.run.readRefutedDepth();
  }

  /** Grows with the work done, and reads the same on every machine: a clock for repeatable budgets. */
  get ticks(): number {
    return this.kernel.ticks;
  }

  /** Requires one of the literals in every later query. Each query has to justify it: keep these few. */
  addClause(literals: ArrayLike<number>): void {
    this.run.assertLiteral(this.or(literals));
  }

  /** Tells the solver that `a` implies `b`, to speed it up. This must already follow from the gates. */
  addLemma(a: number, b: number): void {
    if (a >> 1 !== 0 && b >> 1 !== 0 && a >> 1 !== b >> 1) this.run.addLemma(a, b);
  }

  /** Pushes an assumption for all queries until it is retracted. What it implies is worked out only once. */
  assume(literal: number): void {
    this.run.assumeChecked(literal);
  }

  /** Retracts assumptions until `depth` are left. */
  retractTo(depth: number): void {
    this.run.retractTo(Math.max(0, Math.min(depth, this.depth)));
  }

  /** Makes these literals the whole stack. What it already starts with stays propagated. */
  assumeOnly(literals: ArrayLike<number>, count = literals.length): void {
    const { run } = this;
    const most = Math.min(count, this.depth);
    let shared = 0;
    while (shared < most && run.assumptionAt(shared) === literals[shared]) shared++;

    run.retractTo(shared);
    for (let at = shared; at < count; at++) run.assumeChecked(literals[at]);
  }

  /** The literals that are true now, oldest first, under the same terms as `isImplied`. A view: read it at once. */
  implied(): Int32Array {
    return this.kernel.words(this.run.trailAt(), this.run.readTrailSize());
  }

  /** False if unit propagation alone refutes the assumptions. True decides nothing. */
  propagate(): boolean {
    this.outside = undefined;
    return this.search(false, 0) !== "unsat";
  }

  /**
   * Whether propagation has made the literal true: ask after `propagate`, or after `retractTo` on a
   * propagated stack. Straight after `solve` the answer includes that query's decisions.
   */
  isImplied(literal: number): boolean {
    return this.run.isImplied(literal) !== 0;
  }

  /** Whether the stacked assumptions and these can hold together. These count for this call alone. */
  solve(assumptions: ArrayLike<number> = NONE, budget?: Budget): Answer {
    const { run, depth } = this;
    this.outside = undefined;
    try {
      for (let at = 0; at < assumptions.length; at++) run.assumeChecked(assumptions[at]);
      return this.search(true, budget?.conflicts ?? Infinity);
    } finally {
      run.dropTo(depth);
    }
  }

  /** As `solve`, but hands a query that proves hard to CaDiCaL. Leave the solver alone until it resolves. */
  async solveHard(assumptions: ArrayLike<number> = NONE, budget?: Budget): Promise<Answer> {
    const conflicts = budget?.conflicts ?? Infinity;
    const easy = this.solve(assumptions, { conflicts: Math.min(conflicts / 2, CONFLICTS_BEFORE_CADICAL) });
    if (easy !== "unknown") return easy;

    const { run, kernel } = this;
    const stacked = Array.from({ length: this.depth }, (_, at) => run.assumptionAt(at));
    const assumed = [...stacked, ...Array.from(assumptions)];
    run.backtrack(0);
    const asserted = kernel.reply(run.listNeeded(0));
    const verdict = await askCadical(kernel, [...assumed, ...asserted], conflicts);

    if (verdict.answer === "sat") {
      // Decisions follow the phases, so this search meets no conflict. It checks the model and trims it.
      for (const literal of verdict.model) run.setPhase(literal);
      return this.solve(assumptions, budget);
    }
    if (verdict.answer === "unsat") {
      const failed = new Set(verdict.failed);
      const hasFailed = (literal: number): boolean => failed.has(literal);
      this.outside = { core: assumed.filter(hasFailed), depth: assumed.findLastIndex(hasFailed) + 1 };
    } else {
      run.spend(TICKS_PER_CONFLICT * conflicts);
      kernel.readClock();
    }
    return verdict.answer;
  }

  /** After "sat": input literals that force the assumptions, whatever values the other inputs take. */
  cube(): number[] {
    return this.kernel.reply(this.run.listNeeded(1));
  }

  /**
   * After "sat": the literal's value, or `undefined` if the assumptions hold without it. For the values of
   * all gates, complete the `cube` and `simulate`.
   */
  value(literal: number): boolean | undefined {
    if (literal >> 1 === 0) return literal !== FALSE;
    if (this.run.isInModel(literal)) return true;
    return this.run.isInModel(literal ^ 1) ? false : undefined;
  }

  /** After "unsat": assumptions that contradict each other. There may be a smaller such set. */
  failedAssumptions(): number[] {
    return this.outside ? [...this.outside.core] : this.kernel.reply(this.run.listFailed());
  }

  private search(decides: boolean, conflicts: number): Answer {
    const answer = ANSWERS[this.run.search(Number(decides), conflicts)];
    this.kernel.readClock();
    return answer;
  }
}
