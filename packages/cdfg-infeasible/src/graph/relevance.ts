import type { Expression, Variable } from "@atspeed/vhdl";
import { blocksOf, type Graph } from "./cdfg.js";

/** The variables that can reach a condition or a check. No other has a bearing on any path. */
export function relevantVariables(graph: Graph): Set<Variable> {
  const terms = new Set<Expression>();
  const sources = new Map<Variable, Expression[]>();
  for (const { actions, edges } of blocksOf(graph)) {
    for (const { condition } of edges) if (condition) terms.add(condition);
    for (const action of actions) {
      if (action.kind === "check") terms.add(action.condition);
      if (action.kind === "havoc") terms.add(action.when);
      for (const { variable, value } of action.kind === "assign" ? action.writes : []) {
        if (!sources.get(variable)?.push(value)) sources.set(variable, [value]);
      }
    }
  }
  const relevant = new Set<Variable>();
  for (const term of terms) {
    if (term.op === "constant") continue;
    if (term.op === "read") relevant.add(term.variable);
    for (const next of term.op === "read" ? (sources.get(term.variable) ?? []) : term.operands)
      terms.add(next);
  }
  return relevant;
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
