// A bound on the cost of a process: the longest path through its graph, with the infeasible paths left out.
import type { Action, Origin } from "@atspeed/vhdl";
import { Costs } from "./costs.js";
import type { DeadCode } from "./dead-code.js";
import { witnessOf } from "./encode/inputs.js";
import { Execution } from "./execute.js";
import type { Explainer } from "./explain.js";
import { edgesOf, type Graph, type Loop, type NumberedEdge } from "./graph/cdfg.js";
import type { AnalysisOptions } from "./options.js";
import { type Pace, unlessStopped } from "./pace.js";
import type { Ledger } from "./paths/ledger.js";
import type { WorstCase } from "./results.js";

/** Sums of fractional costs differ by rounding with their order. */
const TOLERANCE = 1e-9;

interface Longest {
  readonly cost?: number;
  readonly path: readonly NumberedEdge[];
  readonly unboundedLoops: readonly Origin[];
}

/** The names by which `loopBounds` may give this loop a bound, the most exact first. */
export function loopNames({ origin: { file, line, text } }: Loop): string[] {
  return [`${file}:${line}`, String(line), text.toLowerCase()];
}

function omitsCode(action: Action): boolean {
  return action.kind === "havoc" && !action.onlyValues && !action.asInputs && action.when.max > 0n;
}

/** The first ledger and the explainer are those of the process itself. */
export async function worstCaseOf(
  ledgers: readonly Ledger[],
  explainer: Explainer,
  dead: DeadCode,
  options: AnalysisOptions,
  pace: Pace,
): Promise<WorstCase> {
  const [{ graph }] = ledgers;
  const byGraph = new Map(ledgers.map((ledger) => [ledger.graph, ledger]));
  const costs = new Costs(options.costs, dead.inFunctions);
  const {
    cost: bound,
    path,
    unboundedLoops,
  } = longestPath(graph, byGraph, ({ possible }) => possible, costs, options);
  const structural = longestPath(graph, byGraph, ({ space }) => space.all, new Costs(options.costs), options);
  const live = ledgers.flatMap((ledger) => ledger.graph.blocks).filter((block) => !dead.blocks.has(block));
  const bounds = {
    bound,
    structuralBound: structural.cost,
    unboundedLoops,
    omitsCode: live.some(({ actions }) => actions.some(omitsCode)),
  };
  if (bound === undefined) return { ...bounds, isReached: false };

  const outline = explainer.outline(path);
  const blocks = path.map(({ from }) => graph.blocks[from]);
  const operations = blocks.flatMap(({ actions }) => actions.filter((action) => action.kind === "operation"));
  const isFixed = blocks.every(({ loop }) => !loop) && operations.every(({ when, call }) => !when && !call);

  const run = await unlessStopped(pace, async () => {
    const wishes = operations.flatMap((operation) => [
      ...(operation.when ? [operation.when] : []),
      ...costs.needs(operation),
    ]);
    const start = outline.status === "feasible" ? await explainer.start(path, wishes) : undefined;
    if (!start || isFixed) return start && { start, cost: bound };
    const execution = new Execution(graph, start, costs);
    const cost = await pace.run(execution.run());
    return { start: cost === undefined ? start : execution.start, cost };
  });
  const isReached =
    run?.cost !== undefined && !bounds.omitsCode && Math.abs(run.cost - bound) <= TOLERANCE * bound;
  return {
    ...bounds,
    path: run ? { ...outline, witness: witnessOf(run.start) } : outline,
    witnessCost: run?.cost,
    isReached,
  };
}

/**
 * The costliest path among those that `familyOf` admits. A loop costs its bound times its costliest iteration that
 * repeats, and then its costliest iteration that leaves by the edge in question.
 */
function longestPath(
  root: Graph,
  ledgers: ReadonlyMap<Graph, Ledger>,
  familyOf: (ledger: Ledger) => number,
  costs: Costs,
  options: AnalysisOptions,
): Longest {
  const bounds = new Map(Object.entries(options.loopBounds ?? {}));
  const unboundedLoops: Origin[] = [];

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
        (sum, action) => sum + (action.kind === "operation" ? costs.bound(action) : 0),
        0,
      );
      const leaving = loop ? loopCosts(loop) : (): number => 0;
      return edgesOf(graph)[block].map((_, index) => own + leaving(index));
    });

  const { weight, path } = heaviest(root, weightsOf(root));
  return { cost: Number.isFinite(weight) ? weight : undefined, path, unboundedLoops };
}
