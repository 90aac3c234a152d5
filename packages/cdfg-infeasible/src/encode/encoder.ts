// Runs a graph on symbolic values, and merges the states where edges meet. Subclasses say what a loop does.
import { FALSE, not, TRUE } from "@atspeed/sat";
import type { Action, Expression, Span, Variable, Write } from "@atspeed/vhdl";
import { insideOf } from "../graph/calls.js";
import { type Block, commonDominator, edgesOf, type Graph, type Loop, targetOf } from "../graph/cdfg.js";
import { relevanceOf } from "../graph/relevance.js";
import type { Work } from "../pace.js";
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

export interface Havoc {
  readonly variables: readonly Variable[];
  /** The values are not those of the source, if the action is reached. */
  readonly inexact: number;
  readonly reached: number;
  readonly asInputs?: string;
}

export abstract class Encoder {
  readonly gates: Gates;
  readonly inputs: Inputs;
  /** Per statement of a function, a literal for each call: it starts there. */
  readonly starts = new Map<Span, number[]>();
  /** The conditions inside operations. In a loop, those of the last iteration. */
  readonly guards = new Map<Expression, number>();
  protected readonly relevant: ReadonlySet<Variable>;
  protected readonly runs = new Map<Graph, Run[]>();
  private readonly relevantWrites = new Map<Action, readonly Write[]>();

  constructor(
    private readonly graph: Graph,
    gateBudget: number,
  ) {
    this.gates = new Gates(gateBudget);
    this.inputs = new Inputs(this.gates);
    this.relevant = relevanceOf(graph).relevant;
  }

  /** Throws `TooManyGates` if the budget does not suffice. */
  *encode(): Work<void> {
    yield* this.walk(this.graph, new Map(), TRUE);
    yield* this.finish();
    this.gates.liftBudget();
  }

  protected *finish(): Work<void> {}

  /** Per exit, when the loop is left by it. */
  protected abstract loop(loop: Loop, state: State, entry: number): Work<(Arrival | undefined)[]>;

  /** Gives the variables any values. Returns a literal that the run needs to go on. */
  protected abstract havoc(havoc: Havoc, state: Map<Variable, Word>): number;

  protected read(state: State, variable: Variable): Word {
    return state.get(variable) ?? this.inputs.of(variable);
  }

  /** Returns the arrivals at the graph's plain end and at each of its exits. */
  protected *walk(graph: Graph, start: State, entry: number): Work<(Arrival | undefined)[]> {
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
      yield;
      const done = yield* this.perform(block, arrival, entry, checks);
      const ways = block.loop
        ? yield* this.loop(block.loop, done.state, gates.and([entry, done.when]))
        : yield* this.branch(block, done.state);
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

  private *perform(
    { actions }: Block,
    arrival: Arrival,
    entry: number,
    checks: Map<Action, number>,
  ): Work<Arrival> {
    const { gates } = this;
    let { when, state } = arrival;
    let own: Map<Variable, Word> | undefined;
    const writable = (): Map<Variable, Word> => {
      if (!own) gates.spend(0.02 * state.size);
      return (state = own ??= new Map(state));
    };
    gates.spend(1 + 0.02 * actions.length);

    let translate = this.translatorOf(state);
    for (const action of actions) {
      if (action.kind === "check") checks.set(action, (yield* translate(action.condition))[0]);
      else if (action.kind === "operation") yield* this.noteInside(action, translate, entry, when);
      else if (action.kind === "havoc") {
        const variables = action.variables.filter((variable) => this.relevant.has(variable));
        const { steering } = relevanceOf(this.graph);
        const isHarmless = action.onlyValues && !variables.some((variable) => steering.has(variable));
        const inexact = isHarmless ? FALSE : (yield* translate(action.when))[0];
        if (variables.length === 0 && inexact === FALSE) continue;
        const reached = gates.and([entry, when]);
        checks.set(
          action,
          this.havoc({ variables, inexact, reached, asInputs: action.asInputs }, writable()),
        );
        translate = this.translatorOf(state);
      } else if (action.kind === "assign") {
        if (!this.relevantWrites.has(action))
          this.relevantWrites.set(
            action,
            action.writes.filter(({ variable }) => this.relevant.has(variable)),
          );
        const writes = this.relevantWrites.get(action)!;
        const values: Word[] = [];
        for (const { variable, value } of writes) values.push(narrow(yield* translate(value), variable));
        gates.spend(0.05 * writes.length);
        writes.forEach(({ variable }, index) => writable().set(variable, values[index]));
        if (writes.length > 0) translate = this.translatorOf(state);
      }
      if (checks.has(action)) when = gates.and([when, checks.get(action)!]);
    }
    return { when, state };
  }

  private *noteInside(
    action: Action,
    translate: ReturnType<typeof translator>,
    entry: number,
    when: number,
  ): Work<void> {
    const { gates } = this;
    const { starts, guards } = insideOf(action);
    for (const guard of guards) this.guards.set(guard, (yield* translate(guard))[0]);
    for (const [span, conditions] of starts) {
      const literal = gates.and([
        entry,
        when,
        gates.or([...conditions].map((condition) => this.guards.get(condition)!)),
      ]);
      if (!this.starts.get(span)?.push(literal)) this.starts.set(span, [literal]);
    }
  }

  private *branch({ edges }: Block, state: State): Work<Arrival[]> {
    const translate = this.translatorOf(state);
    const arrivals: Arrival[] = [];
    let open = TRUE;
    for (const [index, { condition }] of edges.entries()) {
      const holds =
        condition && index < edges.length - 1 && open !== FALSE ? (yield* translate(condition))[0] : TRUE;
      arrivals.push({ when: this.gates.and([open, holds]), state });
      open = this.gates.and([open, not(holds)]);
    }
    return arrivals;
  }

  private translatorOf(state: State): ReturnType<typeof translator> {
    return translator(this.gates, (variable) => this.read(state, variable));
  }
}
