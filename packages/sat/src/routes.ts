import type { Solver } from "./solver.js";

/** A graph without cycles whose edges carry literals. A route takes one edge or more, from state 0 to an end. */
export interface RouteGraph {
  /** The edges of a state run from `firstEdge[state]` up to `firstEdge[state + 1]`. */
  readonly firstEdge: ArrayLike<number>;
  /** Per state, 1 if routes end there. */
  readonly isEnd: ArrayLike<number>;
  /** Per edge, the state that it leads to. */
  readonly targets: ArrayLike<number>;
  /** The literals of an edge run from `firstLiteral[edge]` up to `firstLiteral[edge + 1]`. */
  readonly firstLiteral: ArrayLike<number>;
  readonly literals: ArrayLike<number>;
}

/** Edges, from state 0 on. */
type Route = readonly number[];

export interface RouteOptions {
  /** Only the routes that begin with one of these, which must be in ascending order. Default: all. */
  readonly starts?: readonly Route[];
  /** After about this much work, the rest is `left`. Default: never. */
  readonly ticks?: number;
  /** A route that takes more conflicts than this is `hard`. Default: none is. */
  readonly conflicts?: number;
  /** A hint, which changes no answer. Input literals, two by two: the second is best kept equal to the first. */
  readonly twins?: readonly number[];
}

export interface Routes {
  /**
   * The satisfiable routes, as a diagram. Node 0 is no route and node 1 the empty one. Each later node is three
   * numbers: an edge, the earlier node of the routes that take a lower edge instead, and that of what follows the edge.
   */
  readonly nodes: Int32Array;
  readonly root: number;
  /** Whole routes that are not decided. */
  readonly hard: Route[];
  /** Starts whose routes were not looked at, in ascending order. */
  readonly left: Route[];
}

/** As in kernel/routes/walk.ts. */
const Pause = { Done: 0, Spent: 1, Going: 2 } as const;

/** The kernel lists each route after its length. */
function routesIn(list: readonly number[]): Route[] {
  const routes: Route[] = [];
  for (let at = 0; at < list.length; at += 1 + list[at]) routes.push(list.slice(at + 1, at + 1 + list[at]));
  return routes;
}

/**
 * Finds every route whose literals can all be true at once, far faster than a query for each would. It leaves the
 * solver without assumptions.
 */
export function satisfiableRoutes(solver: Solver, graph: RouteGraph, options: RouteOptions = {}): Routes {
  const { starts = [[]], ticks = Infinity, conflicts = Infinity, twins = [] } = options;
  const { kernel } = solver;
  const { run } = kernel;
  const until = solver.ticks + ticks;

  const { firstEdge, isEnd, targets, firstLiteral, literals } = graph;
  const edgeCount = firstEdge[isEnd.length];
  if (
    firstEdge.length !== isEnd.length + 1 ||
    targets.length !== edgeCount ||
    firstLiteral.length !== edgeCount + 1 ||
    literals.length !== firstLiteral[edgeCount]
  )
    throw new RangeError("the arrays of the graph do not fit each other");
  kernel.send([twins, firstEdge, isEnd, targets, firstLiteral, literals]);
  run.beginRoutes(twins.length, isEnd.length, conflicts);

  let pause: number = Pause.Done;
  let started = 0;
  for (; started < starts.length && pause === Pause.Done; started++) {
    kernel.send([starts[started]]);
    run.startWalk(starts[started].length);
    do pause = run.walkOn(until);
    while (pause === Pause.Going);
  }

  const root = run.endRoutes();
  const unwalked = pause === Pause.Spent ? routesIn(kernel.reply(run.listUnwalked())) : [];
  const hard = routesIn(kernel.reply(run.listHard()));
  const nodes = kernel.replyView(run.listFound()).slice();
  kernel.readClock();
  return { nodes, root, hard, left: [...unwalked, ...starts.slice(started)] };
}
