import { InputError } from "@atspeed/circuit";
import { flowCover } from "./flow-cover.js";
import { graphOf } from "./network.js";
import { Segments } from "./segments.js";

export type Edge<Node> = readonly [from: Node, to: Node, length?: number];

export interface MinimumCover<Node> {
  readonly paths: Node[][];
  readonly segments: number;
  /** As many segments as there are paths, no two of them on one path: the proof that no cover is smaller. */
  readonly independent: Node[][];
}

/**
 * The fewest paths that hold every segment of `size` nodes, in any DAG, without listing its paths. A path
 * runs from a node with no edge in to one with no edge out. An edge's length is 1 unless given, and serves
 * to prefer long paths.
 */
export function minimumCover<Node>(edges: Iterable<Edge<Node>>, size = 2): MinimumCover<Node> {
  const listed = [...edges];
  if (!listed.every(([, , length = 1]) => Number.isFinite(length))) {
    throw new InputError("an edge's length is not a finite number", "Give a number, or leave it out");
  }
  const nodes = topologicalOrder(listed);
  const vertex = new Map(nodes.map((node, index) => [node, index + 1]));
  const sink = nodes.length + 1;
  const tails = listed.map(([from]) => vertex.get(from)!);
  const heads = listed.map(([, to]) => vertex.get(to)!);
  const [left, entered] = [new Set(tails), new Set(heads)];
  for (const id of vertex.values()) {
    if (entered.has(id) && left.has(id)) continue;
    tails.push(entered.has(id) ? id : 0);
    heads.push(entered.has(id) ? sink : id);
  }
  const segments = new Segments(graphOf(sink + 1, tails, heads), size);
  const cover = flowCover(segments, (label) => (label < listed.length ? (listed[label][2] ?? 1) : 0));
  const nodesOf = (labels: number[]): Node[] =>
    labels.filter((label) => heads[label] !== sink).map((label) => nodes[heads[label] - 1]);
  return {
    paths: cover.paths.map(nodesOf),
    segments: segments.count,
    independent: cover.independent.map((segment) => nodesOf(segments.stepsOf(segment))),
  };
}

function topologicalOrder<Node>(edges: readonly Edge<Node>[]): Node[] {
  const links = new Map<Node, { waiting: number; next: Node[] }>();
  for (const [from, to] of edges) {
    for (const node of [from, to]) if (!links.has(node)) links.set(node, { waiting: 0, next: [] });
    links.get(from)!.next.push(to);
    links.get(to)!.waiting++;
  }
  const order = [...links.keys()].filter((node) => links.get(node)!.waiting === 0);
  for (const node of order) {
    for (const next of links.get(node)!.next) if (--links.get(next)!.waiting === 0) order.push(next);
  }
  for (const [node, { waiting }] of links) {
    if (waiting > 0)
      throw new InputError(`a cycle leads to node ${String(node)}`, "Give a graph without cycles");
  }
  return order;
}
