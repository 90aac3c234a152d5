// The model of real runs: those that need at most so many iterations of each loop, and nothing approximated.
import { FALSE, not, TRUE } from "@atspeed/sat";
import type { Variable } from "@atspeed/vhdl";
import type { Graph, Loop } from "../graph/cdfg.js";
import type { Work } from "../pace.js";
import { type Arrival, Encoder, type Havoc, type Run, type State } from "./encoder.js";
import { CONTROL_RANK } from "./inputs.js";
import { type Model, neverRun } from "./model.js";
import type { Word } from "./words.js";

export class Unrolled extends Encoder implements Model {
  readonly isReal = true;
  /** Set once `givesUp` is shown to be false. */
  coversAll = false;
  /** A run goes beyond this model. */
  givesUp = TRUE;
  /** Whether more iterations would make a different model. */
  isCutShort = false;
  private readonly gaps: number[] = [];
  /** How often each place that takes further inputs has been passed. */
  private readonly visits = new Map<string | undefined, number>();
  private readonly chosen = new Map<Graph, Run>();

  constructor(
    graph: Graph,
    private readonly iterations: number,
    gateBudget: number,
  ) {
    super(graph, gateBudget);
  }

  protected override *finish(): Work<void> {
    for (const [body, runs] of this.runs) {
      let chosen = runs[runs.length - 1];
      for (const run of runs.slice(0, -1).reverse()) {
        chosen = this.either(run, chosen);
        yield;
      }
      this.chosen.set(body, chosen);
    }
    this.givesUp = this.gates.or(this.gaps);
  }

  /** For a loop's body: whichever of its iterations the solver chooses. */
  runOf(graph: Graph): Run {
    return this.chosen.get(graph) ?? neverRun(graph);
  }

  protected *loop(
    { body, bound = Infinity }: Loop,
    before: State,
    entry: number,
  ): Work<(Arrival | undefined)[]> {
    const { gates } = this;
    const leavers: Arrival[][] = [];
    let head: Arrival = { when: TRUE, state: before };
    for (let iteration = 0; iteration < this.iterations && head.when !== FALSE; iteration++) {
      const running = head.when;
      const [again, ...exits] = (yield* this.walk(body, head.state, gates.and([entry, running]))).map(
        (end) => end && { when: gates.and([running, end.when]), state: end.state },
      );
      exits.forEach((arrival, exit) => arrival && (leavers[exit] ??= []).push(arrival));
      head = (iteration < bound ? again : undefined) ?? { when: FALSE, state: before };
    }
    this.isCutShort ||= head.when !== FALSE;
    this.gaps.push(gates.and([entry, head.when]));
    return leavers.map((arrivals) => ({
      when: gates.or(arrivals.map(({ when }) => when)),
      state: this.merge(arrivals),
    }));
  }

  protected havoc({ variables, inexact, reached, asInputs }: Havoc, state: Map<Variable, Word>): number {
    const count = (this.visits.get(asInputs) ?? 0) + 1;
    if (variables.length > 0) this.visits.set(asInputs, count);
    const suffix = ` ${asInputs}${count > 1 ? ` (${count})` : ""}`;
    for (const variable of variables) {
      const { name, vector } = variable;
      const twin: Variable = asInputs
        ? { ...variable, name: name + suffix, vector: vector && { ...vector, name: vector.name + suffix } }
        : { ...variable, role: "temporary" };
      state.set(variable, this.inputs.of(twin));
    }
    this.gaps.push(this.gates.and([reached, inexact]));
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
