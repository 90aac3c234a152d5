// A bound on the cost of a process: the longest path through its graph, with the infeasible paths left out.
import type { Origin } from "@atspeed/vhdl";
import type { Graph, Loop, NumberedEdge } from "./graph/cdfg.js";
import { edgesOf } from "./graph/cdfg.js";
import type { AnalysisOptions } from "./options.js";
import type { Ledger } from "./paths/ledger.js";

interface Longest {
  readonly cost?: number;
  readonly path: readonly NumberedEdge[];
  readonly unboundedLoops: readonly Origin[];
}

/** The names by which `loopBounds` may give this loop a bound, the most exact first. */
export function loopNames({ origin: { file, line, text } }: Loop): string[] {
  return [`${file}:${line}`, String(line), text.toLowerCase()];
}

/**
 * The costliest path among those that `familyOf` admits. A loop costs its bound times its costliest iteration that
 * repeats, and then its costliest iteration that leaves by the edge in question.
 */
export function longestPath(
  root: Graph,
  ledgers: ReadonlyMap<Graph, Ledger>,
  familyOf: (ledger: Ledger) => number,
  options: AnalysisOptions,
): Longest {
  const costs = new Map(Object.entries(options.costs ?? {}));
  const bounds = new Map(Object.entries(options.loopBounds ?? {}));
  const unboundedLoops: Origin[] = [];
  const costOf = (name: string): number => costs.get(name) ?? costs.get("default") ?? 1;

  const heaviest = (
    graph: Graph,
    weights: readonly number[],
    exit?: number,
  ): { weight: number; path: NumberedEdge[] } => {
    const ledger = ledgers.get(graph)!;
    return ledger.space.heaviest(familyOf(ledger), (edge) =>
      edge.to === undefined && edge.exit !== exit ? -Infinity : weights[edge.id],
    );
  };
  const loopCosts = (loop: Loop): ((exit: number) => number) => {
    const weights = weightsOf(loop.body);
    const iteration = heaviest(loop.body, weights).weight;
    const given = loopNames(loop)
      .map((name) => bounds.get(name))
      .find((bound) => bound !== undefined);
    const bound = Math.min(given ?? Infinity, loop.bound ?? Infinity);
    if (iteration > 0 && bound === Infinity) unboundedLoops.push(loop.origin);
    const repeating = iteration > 0 && bound > 0 ? bound * iteration : 0;
    return (exit) => {
      const last = heaviest(loop.body, weights, exit).weight;
      return last === -Infinity ? last : repeating + last;
    };
  };
  const weightsOf = (graph: Graph): number[] =>
    graph.blocks.flatMap(({ actions, loop }, block) => {
      const own = actions.reduce(
        (sum, action) => sum + (action.kind === "operation" ? costOf(action.name) : 0),
        0,
      );
      const leaving = loop ? loopCosts(loop) : (): number => 0;
      return edgesOf(graph)[block].map((_, index) => own + leaving(index));
    });

  const { weight, path } = heaviest(root, weightsOf(root));
  return { cost: Number.isFinite(weight) ? weight : undefined, path, unboundedLoops };
}
