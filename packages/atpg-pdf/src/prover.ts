import { CONFLICT_BUDGET, type Effort, Frames } from "@atspeed/atpg-core";
import type { Delays, Logic, Pair, PathFault, TestRules } from "@atspeed/circuit";
import { EITHER, PathConditions, VARIABLES_KEPT, xorFreeNets } from "./conditions.js";
import { type Condition, conflictingConditions } from "./explain.js";
import { observedLengths } from "./longest/lengths.js";
import type { LongestPaths } from "./longest/overall.js";
import { PathMoves, type Segment } from "./longest/partial-path.js";
import { LongestSearch, TICKS_PER_NET } from "./longest/search.js";
import { type PathOptions, weakest } from "./options.js";

/** `cube` has `X` wherever the test needs nothing; `fillPairs` of `@atspeed/atpg-core` completes it. */
export type Verdict =
  { readonly status: "testable"; readonly cube: Pair } | { readonly status: "untestable" | "aborted" };

/** Answers one question at a time about the paths of a circuit. Await each answer before asking the next. */
export class PathProver {
  private readonly conditions: PathConditions;
  private readonly effort: Effort;
  private readonly budget: { conflicts: number };
  private timed: { delays: Delays; moves: PathMoves } | undefined;

  constructor(circuit: Logic, rules: TestRules, options: Pick<PathOptions, "sensitization" | "effort"> = {}) {
    this.conditions = new PathConditions(new Frames(circuit, rules), weakest(options));
    this.effort = options.effort ?? "normal";
    this.budget = { conflicts: CONFLICT_BUDGET[this.effort] };
  }

  /** Forgets what earlier questions taught it, so that later answers are those of a new prover. */
  clear(): void {
    this.conditions.frames.clear();
  }

  /** Whether one pair tests this fault, or all of these. */
  async decide(faults: PathFault | readonly PathFault[]): Promise<Verdict> {
    const { conditions } = this;
    const all = [faults].flat();
    if (!all.every(({ endpoint }) => conditions.frames.rules.observed[endpoint]))
      return { status: "untestable" };
    conditions.frames.trim(VARIABLES_KEPT);
    return this.solve(all.flatMap((fault) => conditions.of(fault)));
  }

  /**
   * Whether one pair can sensitise all these parts of a path. "untestable" holds for every fault that runs
   * through them all, in the directions given. "testable" promises nothing about any whole path.
   */
  decideSegments(segments: readonly Segment[]): Promise<Verdict> {
    const { conditions } = this;
    const literals: number[] = [];
    conditions.frames.trim(VARIABLES_KEPT);
    for (const { net, pins = [], rising } of segments) {
      const ending = rising === undefined ? EITHER : Number(rising);
      conditions.passAll(pins, ending, literals);
      conditions.carry(net, ending, literals);
    }
    return this.solve(literals);
  }

  /**
   * Why a fault is untestable: a minimal set of its conditions that contradict each other. The set is empty
   * if its endpoint is masked, and there is none if the fault is testable or the budget ran out.
   */
  async explain(fault: PathFault): Promise<Condition[] | undefined> {
    const { conditions } = this;
    if (!conditions.frames.rules.observed[fault.endpoint]) return [];
    conditions.frames.trim(VARIABLES_KEPT);
    return conflictingConditions(conditions, fault, this.budget);
  }

  /**
   * The longest testable faults through a segment. If there are none and the result is exact, none exists.
   * Tables are kept for as long as `delays` is the same object: after changing a delay, pass a new one.
   */
  async longestThrough(segment: Segment, delays: Delays, count = 1): Promise<LongestPaths> {
    const { conditions } = this;
    const { frames } = conditions;
    frames.trim(VARIABLES_KEPT);
    if (this.timed?.delays !== delays) {
      this.timed = {
        delays,
        moves: new PathMoves(conditions, observedLengths(frames, delays), xorFreeNets(frames.circuit)),
      };
    }
    const search = new LongestSearch(this.timed.moves, count, this.budget.conflicts, segment);
    await search.run(count * TICKS_PER_NET[this.effort] * 10);
    return { paths: search.found, exact: search.isExact, upperBound: search.upperBound };
  }

  private async solve(literals: readonly number[]): Promise<Verdict> {
    const { frames } = this.conditions;
    frames.solver.assumeOnly(literals);
    const answer = await frames.solver.solveHard([], this.budget);
    if (answer === "sat") return { status: "testable", cube: frames.pairOf() };
    return { status: answer === "unsat" ? "untestable" : "aborted" };
  }
}
