// The model of real runs: those that need at most so many iterations of each loop, and nothing approximated.
import { FALSE, not, TRUE } from "@atspeed/sat";
import type { Variable } from "@atspeed/vhdl";
import type { Graph, Loop } from "../graph/cdfg.js";
import { type Arrival, Encoder, type Run, type State } from "./encoder.js";
import { CONTROL_RANK } from "./inputs.js";
import { type Model, neverRun } from "./model.js";
import { constantWord, narrow, type Word } from "./words.js";

export class Unrolled extends Encoder implements Model {
  readonly isReal = true;
  /** Set once `givesUp` is shown to be false. */
  coversAll = false;
  /** A run goes beyond this model. */
  readonly givesUp: number;
  /** Whether more iterations would make a different model. */
  isCutShort = false;
  private readonly gaps: number[] = [];
  private readonly chosen = new Map<Graph, Run>();

  constructor(
    graph: Graph,
    private readonly iterations: number,
    gateBudget: number,
  ) {
    super(graph, gateBudget);
    this.walk(graph, new Map(), TRUE);
    for (const [body, runs] of this.runs)
      this.chosen.set(
        body,
        runs.reduceRight((rest, run) => this.either(run, rest)),
      );
    this.givesUp = this.gates.or(this.gaps);
    this.gates.liftBudget();
  }

  /** For a loop's body: whichever of its iterations the solver chooses. */
  runOf(graph: Graph): Run {
    return this.chosen.get(graph) ?? neverRun(graph);
  }

  protected loop({ body }: Loop, before: State, entry: number): (Arrival | undefined)[] {
    const { gates } = this;
    const leavers: Arrival[][] = [];
    let head: Arrival = { when: TRUE, state: before };
    for (let iteration = 0; iteration < this.iterations && head.when !== FALSE; iteration++) {
      const running = head.when;
      const [again, ...exits] = this.walk(body, head.state, gates.and([entry, running])).map(
        (end) => end && { when: gates.and([running, end.when]), state: end.state },
      );
      exits.forEach((arrival, exit) => arrival && (leavers[exit] ??= []).push(arrival));
      head = again ?? { when: FALSE, state: before };
    }
    this.isCutShort ||= head.when !== FALSE;
    this.gaps.push(gates.and([entry, head.when]));
    return leavers.map((arrivals) => ({
      when: gates.or(arrivals.map(({ when }) => when)),
      state: this.merge(arrivals),
    }));
  }

  protected havoc(
    variables: readonly Variable[],
    state: Map<Variable, Word>,
    inexact: number,
    when: number,
  ): number {
    for (const variable of variables) state.set(variable, narrow(constantWord(variable.min), variable));
    this.gaps.push(when);
    return not(inexact);
  }

  private either(a: Run, b: Run): Run {
    const first = this.gates.input(2 * CONTROL_RANK);
    const pick = (x = TRUE, y = TRUE): number => this.gates.ite(first, x, y);
    const actions = new Set([...a.checks.keys(), ...b.checks.keys()]);
    return {
      entry: pick(a.entry, b.entry),
      choices: a.choices.map((choice, edge) => pick(choice, b.choices[edge])),
      checks: new Map(
        [...actions].map((action) => [action, pick(a.checks.get(action), b.checks.get(action))]),
      ),
      reached: a.reached.map((reached, block) => pick(reached, b.reached[block])),
    };
  }
}
