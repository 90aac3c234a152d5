import { Frames, generationOptions } from "@atspeed/atpg-core";
import {
  checkedCount,
  type Delays,
  type Logic,
  type Pair,
  type PathFault,
  type TestRules,
  weakestOf,
} from "@atspeed/circuit";
import { PathVariables } from "@atspeed/pathsets";
import { budgetsOf, type PathBudgets } from "./budgets.js";
import { EITHER, PathConditions } from "./conditions.js";
import { type Condition, conflictingConditions } from "./explain.js";
import type { Segment } from "./longest/anchors.js";
import { OpenPaths } from "./longest/open-paths.js";
import { resultOf, type TestablePaths } from "./longest/overall.js";
import { PathGraph } from "./longest/path-graph.js";
import { LongestSearch } from "./longest/search.js";
import type { PathOptions } from "./options.js";

/** `cube` has `X` wherever the test needs nothing; `fillPairs` of `@atspeed/atpg-core` completes it. */
export type Verdict =
  { readonly status: "testable"; readonly cube: Pair } | { readonly status: "untestable" | "aborted" };

const QUESTIONS_KEPT = 4;

/** Answers questions about the paths of a circuit, in the order in which they are asked. */
export class PathProver {
  private readonly conditions: PathConditions;
  private readonly budgets: PathBudgets;
  private readonly variables: PathVariables;
  private previous: Promise<unknown> = Promise.resolve();
  /** The variables that the first question since the last clearing took. */
  private firstQuestion = 0;
  private timed: { delays: Delays; open: OpenPaths } | undefined;

  constructor(
    circuit: Logic,
    rules: TestRules,
    options: Pick<PathOptions, "sensitization" | "effort" | "pathBudgets"> = {},
  ) {
    this.conditions = new PathConditions(new Frames(circuit, rules), weakestOf(options.sensitization));
    this.budgets = budgetsOf({ ...options, effort: generationOptions(options).effort });
    this.variables = new PathVariables(circuit);
  }

  /** Forgets what earlier questions taught it, so that later answers are those of a new prover. */
  clear(): void {
    this.conditions.frames.clear();
    this.firstQuestion = 0;
  }

  /** Whether one pair tests this fault, or all of these. */
  decide(faults: PathFault | readonly PathFault[]): Promise<Verdict> {
    const { conditions } = this;
    const all = [faults].flat();
    return this.inTurn(async () => {
      if (!all.map((fault) => this.isObserved(fault)).every(Boolean)) return { status: "untestable" };
      return this.solve(all.flatMap((fault) => conditions.of(fault)));
    });
  }

  /**
   * Whether one pair can sensitise all these parts of a path. "untestable" holds for every fault that runs
   * through them all, in the directions given. "testable" promises nothing about any whole path.
   */
  decideSegments(segments: readonly Segment[]): Promise<Verdict> {
    const { conditions } = this;
    return this.inTurn(() => {
      const literals: number[] = [];
      for (const segment of segments) {
        const { net, pins = [], rising } = this.checked(segment);
        const ending = rising === undefined ? EITHER : Number(rising);
        conditions.passAll(pins, ending, literals);
        conditions.carry(net, ending, literals);
      }
      return this.solve(literals);
    });
  }

  /**
   * Why a fault is untestable: a minimal set of its conditions that contradict each other. The set is empty
   * if its endpoint is masked, and there is none if the fault is testable or the budget ran out.
   */
  explain(fault: PathFault): Promise<Condition[] | undefined> {
    return this.inTurn(async () =>
      this.isObserved(fault) ? conflictingConditions(this.conditions, fault, this.budgets) : [],
    );
  }

  /**
   * The longest testable faults through a segment. If there are none and the result is exact, none exists.
   * Tables are kept for as long as `delays` is the same object: after changing a delay, pass a new one.
   */
  longestThrough(segment: Segment, delays: Delays, count = 1): Promise<TestablePaths> {
    return this.inTurn(() =>
      this.search(this.checked(segment), delays, checkedCount("the number of paths", count)),
    );
  }

  /** There is one solver, and a question that waits for the hard solver must find it as it left it. */
  private inTurn<Answer>(ask: () => Promise<Answer>): Promise<Answer> {
    const answer = this.previous.then(() => {
      this.trim();
      return ask();
    });
    this.previous = answer.catch(() => {});
    return answer;
  }

  /** Where a single question needs more variables than the budget, to keep to it would mean to start afresh each time. */
  private trim(): void {
    const { frames } = this.conditions;
    const { variableCount } = frames.solver;
    this.firstQuestion ||= variableCount > 1 ? variableCount : 0;
    if (variableCount > Math.max(this.budgets.variablesKept, QUESTIONS_KEPT * this.firstQuestion))
      this.clear();
  }

  /** What is no path would otherwise come out as untestable. */
  private isObserved(fault: PathFault): boolean {
    this.variables.encode(fault);
    return this.conditions.frames.rules.observed[fault.endpoint] === 1;
  }

  private checked(segment: Segment): Segment {
    const { netCount, fanin, pinGate, endpoints } = this.conditions.frames.circuit;
    const { pins = [], endpoint } = segment;
    const last = pins.reduce((net, pin) => (fanin[pin] === net ? pinGate[pin] : NaN), segment.net);
    if (last >= 0 && last < netCount && (endpoint === undefined || endpoints[endpoint] === last))
      return segment;
    throw new RangeError("the segment is not on a path of this circuit");
  }

  private async search(segment: Segment, delays: Delays, count: number): Promise<TestablePaths> {
    const { conditions } = this;
    const { frames } = conditions;
    if (this.timed?.delays !== delays) {
      const graph = new PathGraph(frames.circuit, delays, frames.rules.observed);
      this.timed = { delays, open: new OpenPaths(graph, conditions, "fault") };
    }
    const search = new LongestSearch(this.timed.open, [segment], { count }, this.budgets);
    await search.run(count * this.budgets.gateTicks * this.budgets.segmentFactor);
    return resultOf(search);
  }

  private async solve(literals: readonly number[]): Promise<Verdict> {
    const { frames } = this.conditions;
    frames.solver.assumeOnly(literals);
    const answer = await frames.solver.solveHard([], this.budgets);
    if (answer === "sat") return { status: "testable", cube: frames.pairOf() };
    return { status: answer === "unsat" ? "untestable" : "aborted" };
  }
}
