// Runs a graph on numbers, to learn what a witness costs.
import type { Action, Expression, Variable } from "@atspeed/vhdl";
import type { Costs } from "./costs.js";
import type { Graph } from "./graph/cdfg.js";
import { relevanceOf } from "./graph/relevance.js";
import { OPERATORS } from "./operators.js";
import type { Work } from "./pace.js";

/** Blocks entered and terms computed, after which a run is given up. */
const MOST_STEPS = 2_000_000;

/** '0' for multi-valued logic, and otherwise the value nearest to 0. */
function plainValue(variable: Variable): bigint {
  const { min, max } = variable.initial ?? variable;
  const wanted = variable.literals?.[2] === "'0'" ? 2n : 0n;
  return wanted < min ? min : wanted > max ? max : wanted;
}

export class Execution {
  /** The state that the run starts from. It gains the variables that are read and were left open. */
  readonly start: Map<Variable, bigint>;
  private readonly written = new Map<Variable, bigint>();
  private known = new Map<Expression, bigint>();
  private steps = 0;
  private cost = 0;

  constructor(
    private readonly root: Graph,
    start: ReadonlyMap<Variable, bigint>,
    private readonly costs: Costs,
  ) {
    this.start = new Map(start);
  }

  /** The cost of the run. Nothing if it fails a check, meets an approximation or goes on too long. */
  *run(): Work<number | undefined> {
    return (yield* this.walk(this.root)) ? this.cost : undefined;
  }

  private *walk(graph: Graph): Work<{ exit?: number } | undefined> {
    for (let block = graph.blocks[0]; ;) {
      yield;
      if (++this.steps > MOST_STEPS || !block.actions.every((action) => this.perform(action)))
        return undefined;
      let exit: number | undefined;
      while (block.loop && exit === undefined) {
        const end = yield* this.walk(block.loop.body);
        if (!end) return undefined;
        ({ exit } = end);
      }
      const { edges } = block;
      const edge =
        exit === undefined
          ? (edges.find(({ condition }) => !condition || this.value(condition)) ?? edges.at(-1)!)
          : edges[exit];
      if (edge.to === undefined) return edge;
      block = graph.blocks[edge.to];
    }
  }

  private perform(action: Action): boolean {
    const { relevant } = relevanceOf(this.root);
    if (action.kind === "check") return this.value(action.condition) === 1n;
    if (action.kind === "havoc") {
      const matters = action.variables.some((variable) => relevant.has(variable));
      return action.asInputs ? !matters : !(this.value(action.when) && (matters || !action.onlyValues));
    }
    if (action.kind === "operation" && (!action.when || this.value(action.when)))
      this.cost += this.costs.actual(action, (when) => this.value(when) === 1n);
    if (action.kind === "assign") {
      const writes = action.writes.filter(({ variable }) => relevant.has(variable));
      const values = writes.map(({ value }) => this.value(value));
      writes.forEach(({ variable }, index) => this.written.set(variable, values[index]));
      if (writes.length > 0) this.known = new Map();
    }
    return true;
  }

  private read(variable: Variable): bigint {
    if (!this.written.has(variable) && !this.start.has(variable))
      this.start.set(variable, plainValue(variable));
    return this.written.get(variable) ?? this.start.get(variable)!;
  }

  /** Terms may be deep, so this does not recurse. */
  private value(root: Expression): bigint {
    const { known } = this;
    for (const stack = [root]; stack.length > 0; this.steps++) {
      const term = stack[stack.length - 1];
      if (known.has(term)) stack.pop();
      else if (term.op === "constant") known.set(term, term.min);
      else if (term.op === "read") known.set(term, this.read(term.variable));
      else {
        const { length } = stack;
        for (const operand of term.operands) if (!known.has(operand)) stack.push(operand);
        if (stack.length === length)
          known.set(term, OPERATORS[term.op](term.operands.map((operand) => known.get(operand)!)));
      }
    }
    return known.get(root)!;
  }
}
