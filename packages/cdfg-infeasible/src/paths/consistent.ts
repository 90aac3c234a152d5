// Removes every path through a conflicting set of blocks, without listing paths or sets. The walk goes down the
// ZDD with the conjunction of the functions met so far. It drops the inputs that no edge below mentions, and so
// meets the same conjunction again on many paths.
import { Bdd, NodeLimitError, Zdd } from "@atspeed/dd";
import type { AnalysisBudgets } from "../budgets.js";
import type { Work } from "../pace.js";
import type { PathSpace } from "./space.js";

interface Visit {
  readonly node: number;
  readonly inputs: number;
  children?: Visit[];
  result: number;
}

/**
 * The paths of the family on which `entry` and the functions of all edges, given by id, share an input.
 * Nothing if that takes too much.
 */
export function* consistentPaths(
  space: PathSpace,
  family: number,
  bdd: Bdd,
  entry: number,
  functions: readonly number[],
  { walkVisits, walkNodes }: AnalysisBudgets,
): Work<number | undefined> {
  const { zdd, edges } = space;
  bdd.maxNodes = bdd.size + walkNodes;
  const lastUse = new Map<number, number>();
  for (const [variable, { id }] of edges.entries()) {
    for (const input of bdd.support(functions[id])) if (!lastUse.has(input)) lastUse.set(input, variable);
    yield;
  }
  const levels = edges.map(() => new Map<string, Visit>());
  let visits = 0;
  const visit = (node: number, conjunction: number): Visit => {
    if (conjunction === Bdd.FALSE || node <= Zdd.UNIT)
      return { node, inputs: conjunction, result: conjunction === Bdd.FALSE ? Zdd.EMPTY : node };
    const level = zdd.variable(node);
    const finished = bdd.support(conjunction).filter((input) => (lastUse.get(input) ?? Infinity) > level);
    const inputs = bdd.exists(conjunction, finished);
    const key = `${node} ${inputs}`;
    if (!levels[level].has(key)) {
      levels[level].set(key, { node, inputs, result: Zdd.EMPTY });
      visits++;
    }
    return levels[level].get(key)!;
  };
  try {
    const root = visit(family, entry);
    for (let level = levels.length - 1; level >= 0; level--) {
      for (const here of levels[level].values()) {
        if (visits > walkVisits) return undefined;
        const taken = bdd.and(here.inputs, functions[edges[level].id]);
        here.children = [visit(zdd.low(here.node), here.inputs), visit(zdd.high(here.node), taken)];
        yield;
      }
    }
    levels.forEach((visited, level) => {
      for (const here of visited.values())
        here.result = zdd.node(level, here.children![0].result, here.children![1].result);
    });
    return root.result;
  } catch (error) {
    if (error instanceof NodeLimitError) return undefined;
    throw error;
  }
}
