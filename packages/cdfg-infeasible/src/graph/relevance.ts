import type { Expression, Variable } from "@atspeed/vhdl";
import { insideOf } from "./calls.js";
import { blocksOf, type Graph } from "./cdfg.js";

interface Relevance {
  /** The variables that can reach a condition or a check. No other has a bearing on any path. */
  readonly steering: ReadonlySet<Variable>;
  /** Those, and the variables that decide what runs inside an operation. */
  readonly relevant: ReadonlySet<Variable>;
}

const known = new WeakMap<Graph, Relevance>();

export function relevanceOf(graph: Graph): Relevance {
  if (known.has(graph)) return known.get(graph)!;

  const [conditions, guards]: Expression[][] = [[], []];
  const sources = new Map<Variable, Expression[]>();
  for (const { actions, edges } of blocksOf(graph)) {
    for (const { condition } of edges) if (condition) conditions.push(condition);
    for (const action of actions) {
      if (action.kind === "check") conditions.push(action.condition);
      if (action.kind === "havoc" && !action.onlyValues) conditions.push(action.when);
      for (const guard of insideOf(action).guards) guards.push(guard);
      // Such a havoc matters only if one of its variables does.
      const writes =
        action.kind === "havoc" && action.onlyValues
          ? action.variables.map((variable) => ({ variable, value: action.when }))
          : [];
      for (const { variable, value } of action.kind === "assign" ? action.writes : writes) {
        if (!sources.get(variable)?.push(value)) sources.set(variable, [value]);
      }
    }
  }

  const seen = new Set<Expression>();
  const variables = new Set<Variable>();
  const follow = (pending: Expression[]): Set<Variable> => {
    for (let term = pending.pop(); term; term = pending.pop()) {
      if (term.op === "constant" || seen.has(term)) continue;
      seen.add(term);
      if (term.op === "read") variables.add(term.variable);
      for (const next of term.op === "read" ? (sources.get(term.variable) ?? []) : term.operands)
        pending.push(next);
    }
    return new Set(variables);
  };
  const relevance = { steering: follow(conditions), relevant: follow(guards) };
  known.set(graph, relevance);
  return relevance;
}

export function writtenVariables(graph: Graph): Set<Variable> {
  const actions = blocksOf(graph).flatMap((block) => block.actions);
  return new Set(
    actions.flatMap((action) => {
      if (action.kind === "assign") return action.writes.map(({ variable }) => variable);
      return action.kind === "havoc" ? action.variables : [];
    }),
  );
}
