import { FALSE, TRUE } from "@atspeed/sat";
import type { Expression, Span } from "@atspeed/vhdl";
import { edgesOf, type Graph } from "../graph/cdfg.js";
import type { Run } from "./encoder.js";
import type { Gates } from "./gates.js";
import type { Inputs } from "./inputs.js";

/** A process as gates. */
export interface Model {
  readonly gates: Gates;
  readonly inputs: Inputs;
  /** Every run of the source is a run here, so "unsat" proves a path infeasible. */
  readonly coversAll: boolean;
  /** Every run here is a run of the source, so "sat" proves a path feasible. */
  readonly isReal: boolean;
  readonly starts: ReadonlyMap<Span, readonly number[]>;
  readonly guards: ReadonlyMap<Expression, number>;
  runOf(graph: Graph): Run;
}

export function neverRun(graph: Graph): Run {
  const choices = edgesOf(graph).flatMap((edges) => edges.map(() => FALSE));
  return { entry: FALSE, choices, checks: new Map(), reached: graph.blocks.map(() => FALSE) };
}

/** Per edge: the checks of its block pass, and it is followed. */
export function edgeLiterals(model: Model, graph: Graph): number[] {
  const { choices, checks } = model.runOf(graph);
  return edgesOf(graph).flatMap((edges, block) => {
    const passes = model.gates.and(graph.blocks[block].actions.map((action) => checks.get(action) ?? TRUE));
    return edges.map(({ id }) => model.gates.and([passes, choices[id]]));
  });
}
