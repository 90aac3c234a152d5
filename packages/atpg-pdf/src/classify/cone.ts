// Decides the faults that end on one net. Each is a route through the cone's graph, and is testable if the conditions
// along the route can all hold. The solver walks the routes together, and the few that it finds hard are then asked one
// by one. The result is a decision diagram, so no fault is ever listed.
import type { Zdd } from "@atspeed/dd";
import type { PathVariables } from "@atspeed/pathsets";
import { type Routes, satisfiableRoutes, type Solver } from "@atspeed/sat";
import type { PathBudgets } from "../budgets.js";
import type { PathConditions } from "../conditions.js";
import { buildConeGraph, type ConeGraph, edgesOf, endingAt, netAt, type Step } from "./cone-graph.js";

/** What the cones of one task share. */
interface ConeTools {
  readonly conditions: PathConditions;
  readonly xorFree: Uint8Array;
  readonly variables: PathVariables;
  readonly zdd: Zdd;
  readonly budgets: PathBudgets;
}

interface ConeOutcome {
  /** The testable faults, less their endpoint variable. */
  readonly testable: number;
  readonly aborted: readonly Step[][];
  /** The beginnings of the routes for which no time was left, in order. */
  readonly left: readonly Step[][];
  readonly ticks: number;
}

type Edges = readonly number[];

/** Decides the faults that begin with one of these routes back from `root`, for about so many ticks. */
export async function decideCone(
  tools: ConeTools,
  root: number,
  starts: readonly (readonly Step[])[],
  ticks: number,
): Promise<ConeOutcome> {
  const { conditions, xorFree, zdd, budgets } = tools;
  const { solver } = conditions.frames;
  conditions.frames.clear();
  const graph = buildConeGraph(conditions, xorFree, root);

  const began = solver.ticks;
  const setup = budgets.setupTicksPerVariable * solver.variableCount;
  const allowed = Math.max(ticks, budgets.leastWalkPerSetup * setup);
  const routes = satisfiableRoutes(solver, graph, {
    starts: starts.map((start) => edgesOf(graph, start)),
    twins: twinInputs(conditions),
    ticks: allowed,
    conflicts: budgets.walkConflicts,
  });

  let testable = faultsOf(routes, graph, tools);
  const aborted: Edges[] = [];
  let [hard, left] = [routes.hard, routes.left];
  // One at least is settled, so that what is handed back is always smaller.
  while (hard.length > 0 && (hard === routes.hard || solver.ticks - began < 2 * allowed)) {
    const [route] = hard;
    const depths = assumeRoute(solver, graph, route);
    const answer = await solver.solveHard([], { conflicts: budgets.conflicts });
    hard = hard.slice(1);

    if (answer === "sat") testable = zdd.union(testable, faultsOf(diagramOf(route), graph, tools));
    if (answer === "unknown") aborted.push(route);
    if (answer === "unsat") {
      const refuted = route.slice(0, depths.findIndex((depth) => depth >= solver.refutedDepth) + 1);
      const stands = (other: Edges): boolean => refuted.some((edge, at) => edge !== other[at]);
      [hard, left] = [hard.filter(stands), left.filter(stands)];
    }
  }

  const stepsOf = (route: Edges): Step[] => route.map((edge) => graph.steps[edge]);
  return {
    testable,
    aborted: aborted.map(stepsOf),
    left: [...hard, ...left].map(stepsOf),
    ticks: setup + solver.ticks - began,
  };
}

/**
 * Each source's inputs under v2 and v1. A robust test stays one if every source but the path's is made steady, as long
 * as v1 has no say in v2, so that is where to look for it.
 */
function twinInputs({ frames, robust }: PathConditions): number[] {
  if (!robust) return [];
  const underV1 = new Map<number, number>();
  const inputs = frames.inputs();
  for (const { source, frame, literal } of inputs) if (frame === 1) underV1.set(source, literal);

  const twins: number[] = [];
  for (const { source, frame, literal } of inputs) {
    if (frame === 2 && underV1.has(source)) twins.push(literal, underV1.get(source)!);
  }
  return twins;
}

/** Returns the solver's depth after each edge. */
function assumeRoute(solver: Solver, { firstLiteral, literals }: ConeGraph, route: Edges): number[] {
  solver.retractTo(0);
  return route.map((edge) => {
    for (let at = firstLiteral[edge]; at < firstLiteral[edge + 1]; at++) solver.assume(literals[at]);
    return solver.depth;
  });
}

function diagramOf(route: Edges): Pick<Routes, "nodes" | "root"> {
  const constants = [0, 0, 0, 0, 0, 0];
  const chain = route.toReversed().flatMap((edge, at) => [edge, 0, at + 1]);
  return { nodes: Int32Array.from([...constants, ...chain]), root: route.length + 1 };
}

/** From a diagram over edges to one over the variables of path sets. */
function faultsOf(
  { nodes, root }: Pick<Routes, "nodes" | "root">,
  graph: ConeGraph,
  { zdd, variables }: ConeTools,
): number {
  const { places, steps, targets, isEnd } = graph;
  const families = new Int32Array(nodes.length / 3);

  for (let node = 2; node < families.length; node++) {
    const edge = nodes[3 * node];
    const place = places[targets[edge]];
    const siblings = families[nodes[3 * node + 1]];
    const below = isEnd[targets[edge]]
      ? zdd.node(variables.source(netAt(place), endingAt(place) === 1), 0, 1)
      : families[nodes[3 * node + 2]];

    const variable = steps[edge] < 0 ? -1 : variables.pin(steps[edge]);
    families[node] = variable < 0 ? zdd.union(siblings, below) : zdd.node(variable, siblings, below);
  }
  return families[root];
}
