// The paths of a graph as a family of sets of edges, in a zero-suppressed decision diagram. Removing all paths
// through some edges is then one operation, however many they are.
import { NodeLimitError, Zdd } from "@atspeed/dd";
import { commonDominator, edgesOf, type Graph, type NumberedEdge } from "../graph/cdfg.js";
import type { Work } from "../pace.js";

/** The paths of one graph, as sets of edges in a ZDD. Families of paths are its nodes. */
export class PathSpace {
  readonly zdd: Zdd;
  /** By ZDD variable. */
  readonly edges: readonly NumberedEdge[];
  all: number = Zdd.EMPTY;
  private readonly variables: number[] = [];

  private constructor(
    readonly graph: Graph,
    keys?: readonly number[],
    maxNodes?: number,
  ) {
    this.zdd = new Zdd({ maxNodes });
    const edges = edgesOf(graph).flat();
    this.edges = keys ? edges.toSorted((a, b) => keys[a.from] - keys[b.from]) : edges;
    this.edges.forEach(({ id }, variable) => (this.variables[id] = variable));
  }

  /** With the edges in the order of the graph, in which it is small. */
  static of(graph: Graph): PathSpace {
    const space = new PathSpace(graph);
    for (const work = space.addPaths(); !work.next().done;);
    return space;
  }

  /** With the edges ordered by the keys of their blocks, the greatest nearest the root. Nothing if that is too large. */
  static *ordered(graph: Graph, keys: readonly number[], maxNodes: number): Work<PathSpace | undefined> {
    const space = new PathSpace(graph, keys, maxNodes);
    try {
      yield* space.addPaths();
      return space;
    } catch (error) {
      if (error instanceof NodeLimitError) return undefined;
      throw error;
    }
  }

  private *addPaths(): Work<void> {
    const { zdd } = this;
    const arriving = [Zdd.UNIT];
    for (const { id, from, to } of edgesOf(this.graph).flat()) {
      const paths = zdd.toggle(arriving[from] ?? Zdd.EMPTY, this.variables[id]);
      if (to === undefined) this.all = zdd.union(this.all, paths);
      else arriving[to] = zdd.union(arriving[to] ?? Zdd.EMPTY, paths);
      yield;
    }
    zdd.maxNodes = Infinity;
  }

  /** Each path, with its edges in order. */
  *paths(family: number): Generator<NumberedEdge[], void> {
    for (const set of this.zdd.sets(family))
      yield set.map((variable) => this.edges[variable]).sort((a, b) => a.id - b.id);
  }

  single(edges: readonly NumberedEdge[]): number {
    return this.zdd.single(edges.map(({ id }) => this.variables[id]));
  }

  /** The paths that do not hold all of these edges. */
  avoiding(family: number, edges: readonly NumberedEdge[]): number {
    return this.zdd.withoutSupersets(family, this.single(edges));
  }

  edgesIn(family: number): NumberedEdge[] {
    return [...new Set(this.zdd.reachable(family).map((node) => this.zdd.variable(node)))].map(
      (variable) => this.edges[variable],
    );
  }

  /** The greatest sum of weights on a path, with that path. An empty family has -Infinity. */
  heaviest(
    family: number,
    weightOf: (edge: NumberedEdge) => number,
  ): { weight: number; path: NumberedEdge[] } {
    const { zdd } = this;
    const best = new Map([
      [Zdd.EMPTY, -Infinity],
      [Zdd.UNIT, 0],
    ]);
    const taking = (node: number): number => {
      const parts = [weightOf(this.edges[zdd.variable(node)]), best.get(zdd.high(node))!];
      return parts.includes(-Infinity) ? -Infinity : parts[0] + parts[1];
    };
    for (const node of zdd.reachable(family))
      best.set(node, Math.max(taking(node), best.get(zdd.low(node))!));
    const path: NumberedEdge[] = [];
    for (let node = family; node > Zdd.UNIT;) {
      const takes = taking(node) === best.get(node);
      if (takes) path.push(this.edges[zdd.variable(node)]);
      node = takes ? zdd.high(node) : zdd.low(node);
    }
    return { weight: best.get(family)!, path: path.sort((a, b) => a.id - b.id) };
  }
}

/**
 * Keys that bring together the branches that test the same input, however far apart they stand. In the order of the
 * source, n ifs that n later ones repeat would need 2^n nodes.
 */
export function clusteredKeys(graph: Graph, supportOf: (edge: NumberedEdge) => readonly number[]): number[] {
  const edges = edgesOf(graph);
  const supports = edges.map((out) => [...new Set(out.flatMap(supportOf))]);
  const users = new Map<number, number[]>();
  supports.forEach((support, block) => {
    for (const input of support) if (!users.get(input)?.push(block)) users.set(input, [block]);
  });
  const dominators: number[] = [];
  const keys: number[] = [];
  edges.forEach((out, block) => {
    const shared = supports[block].map((input) => users.get(input)!).filter(({ length }) => length > 1);
    const [rarest] = shared.sort((a, b) => a.length - b.length);
    keys[block] = rarest?.[0] ?? (out.length > 1 ? block : (keys[dominators[block]] ?? block));
    if (block > 0 && dominators[block] === undefined) return;
    for (const { to } of out)
      if (to !== undefined) dominators[to] = commonDominator(dominators, dominators[to] ?? block, block);
  });
  return keys;
}
