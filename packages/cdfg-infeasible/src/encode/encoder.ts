// Runs a graph on symbolic values, and merges the states where edges meet. Subclasses say what a loop does.
import { FALSE, not, TRUE } from "@atspeed/sat";
import type { Action, Variable } from "@atspeed/vhdl";
import { type Block, commonDominator, edgesOf, type Graph, type Loop, targetOf } from "../graph/cdfg.js";
import { relevantVariables } from "../graph/relevance.js";
import { translator } from "./expressions.js";
import { Gates } from "./gates.js";
import { Inputs } from "./inputs.js";
import { choose, narrow, type Word } from "./words.js";

/** The variables that have been written. */
export type State = ReadonlyMap<Variable, Word>;

/** One run through a graph, as literals. A path is run if `entry`, its choices and its blocks' checks all hold. */
export interface Run {
  readonly entry: number;
  /** Per edge: it is followed, if its block is reached. */
  readonly choices: readonly number[];
  /** Per action that can stop the run: it does not. */
  readonly checks: ReadonlyMap<Action, number>;
  /** Per block: it is reached from the graph's start. */
  readonly reached: readonly number[];
}

export interface Arrival {
  readonly when: number;
  readonly state: State;
}

export abstract class Encoder {
  readonly gates: Gates;
  readonly inputs: Inputs;
  protected readonly relevant: Set<Variable>;
  protected readonly runs = new Map<Graph, Run[]>();

  constructor(graph: Graph, gateBudget: number) {
    this.gates = new Gates(gateBudget);
    this.inputs = new Inputs(this.gates);
    this.relevant = relevantVariables(graph);
  }

  /** Per exit, when the loop is left by it. */
  protected abstract loop(loop: Loop, state: State, entry: number): (Arrival | undefined)[];

  /** Returns a literal that the run needs to go on. `when` says that the action is reached and inexact. */
  protected abstract havoc(
    variables: readonly Variable[],
    state: Map<Variable, Word>,
    inexact: number,
    when: number,
  ): number;

  protected read(state: State, variable: Variable): Word {
    return state.get(variable) ?? this.inputs.of(variable);
  }

  /** Returns the arrivals at the graph's plain end and at each of its exits. */
  protected walk(graph: Graph, start: State, entry: number): (Arrival | undefined)[] {
    const { gates } = this;
    const edges = edgesOf(graph);
    const choices = edges.flat().map(() => FALSE);
    const checks = new Map<Action, number>();
    const reached = graph.blocks.map(() => FALSE);
    const incoming: (Arrival & { from: number; id: number })[][] = [[]];
    const dominators = [0];
    const ends: (Arrival | undefined)[] = [];

    /** Selects among arrivals by the choices made since their common dominator, and by nothing earlier. */
    const join = (node: number): Arrival => {
      const arrivals = incoming[node];
      const top = arrivals.map(({ from }) => from).reduce((a, b) => commonDominator(dominators, a, b));
      dominators[node] = top;
      const since = new Map([[top, TRUE]]);
      const via = ({ from, id }: { from: number; id: number }): number =>
        gates.and([since.get(from) ?? FALSE, choices[id]]);
      for (let block = top + 1; arrivals.length > 1 && block < Math.min(node, edges.length); block++) {
        if (incoming[block]) since.set(block, gates.or(incoming[block].map(via)));
      }
      const state = this.merge(arrivals.map((arrival) => ({ when: via(arrival), state: arrival.state })));
      return { when: gates.or(arrivals.map(({ when }) => when)), state };
    };

    for (let node = 0; node < incoming.length; node++) {
      if (!incoming[node]) continue;
      const arrival = node === 0 ? { when: TRUE, state: start } : join(node);
      if (node >= edges.length) {
        ends[node - edges.length] = arrival;
        continue;
      }
      const block = graph.blocks[node];
      reached[node] = arrival.when;
      const done = this.perform(block, arrival, entry, checks);
      const ways = block.loop
        ? this.loop(block.loop, done.state, gates.and([entry, done.when]))
        : this.branch(block, done.state);
      edges[node].forEach((edge, index) => {
        const way = ways[index];
        if (!way || way.when === FALSE) return;
        choices[edge.id] = way.when;
        const when = gates.and([done.when, way.when]);
        (incoming[targetOf(graph, edge)] ??= []).push({ from: node, id: edge.id, when, state: way.state });
      });
    }
    const run = { entry, choices, checks, reached };
    if (!this.runs.get(graph)?.push(run)) this.runs.set(graph, [run]);
    return ends;
  }

  /** The state of the one arrival that happens. */
  protected merge(arrivals: readonly Arrival[]): State {
    const last = arrivals[arrivals.length - 1].state;
    if (arrivals.every(({ state }) => state === last)) return last;
    const variables = new Set(arrivals.flatMap(({ state }) => [...state.keys()]));
    this.gates.spend(0.02 * variables.size * arrivals.length);
    const merged = (variable: Variable): Word =>
      arrivals.reduceRight(
        (rest, { when, state }) => choose(this.gates, when, this.read(state, variable), rest),
        this.read(last, variable),
      );
    return new Map([...variables].map((variable) => [variable, merged(variable)]));
  }

  private perform({ actions }: Block, arrival: Arrival, entry: number, checks: Map<Action, number>): Arrival {
    const { gates } = this;
    const state = new Map(arrival.state);
    gates.spend(1 + 0.02 * (state.size + actions.length));
    let { when } = arrival;
    let translate = this.translatorOf(state);
    for (const action of actions) {
      if (action.kind === "check") checks.set(action, translate(action.condition)[0]);
      else if (action.kind === "havoc") {
        const [inexact] = translate(action.when);
        const variables = action.variables.filter((variable) => this.relevant.has(variable));
        checks.set(action, this.havoc(variables, state, inexact, gates.and([entry, when, inexact])));
      } else if (action.kind === "assign") {
        const writes = action.writes.filter(({ variable }) => this.relevant.has(variable));
        const values = writes.map(({ variable, value }) => narrow(translate(value), variable));
        writes.forEach(({ variable }, index) => state.set(variable, values[index]));
      } else continue;
      if (action.kind !== "check") translate = this.translatorOf(state);
      when = gates.and([when, checks.get(action) ?? TRUE]);
    }
    return { when, state };
  }

  private branch({ edges }: Block, state: State): Arrival[] {
    const translate = this.translatorOf(state);
    let open = TRUE;
    return edges.map(({ condition }, index) => {
      const holds = condition && index < edges.length - 1 ? translate(condition)[0] : TRUE;
      const when = this.gates.and([open, holds]);
      open = this.gates.and([open, not(holds)]);
      return { when, state };
    });
  }

  private translatorOf(state: State): ReturnType<typeof translator> {
    return translator(this.gates, (variable) => this.read(state, variable));
  }
}
