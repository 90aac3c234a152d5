// A graph's segments as the arcs of another network. Its vertices remember the last K - 1 nodes of a
// path, so each step names a segment of K nodes, and its paths are those of the graph, one for one.
import { InputError } from "@atspeed/circuit";
import { type Graph, groupBy, type Network, sinkOf, SOURCE } from "./network.js";

/** Over all the rounds of the construction. */
const MOST_ARCS = 2 ** 25;
/** In place of a label: the arc stands for a node. */
export const NO_LABEL = -1;

export function checkSegmentSize(size: number): void {
  if (!Number.isInteger(size) || size < 1) {
    throw new InputError(`a segment cannot have ${size} nodes`, "Give a whole number, 1 or more");
  }
}

/** A segment is `size` consecutive nodes of a path, or a whole path with fewer. It goes by its arc here. */
export class Segments implements Network {
  readonly first: Int32Array;
  readonly tail: Int32Array;
  readonly head: Int32Array;
  /** Per arc, the label of the step that it takes in the graph. */
  readonly label: Int32Array;
  /** Per arc, 1 if it is a segment. */
  readonly isSegment: Uint8Array;
  readonly count: number;
  /** Per vertex, an arc into it. All of them end on the same nodes. */
  private readonly entry: Int32Array;

  constructor(
    graph: Graph,
    readonly size: number,
  ) {
    checkSegmentSize(size);
    const network = size === 1 ? splitNodes(graph) : remember(graph, size);
    ({ first: this.first, tail: this.tail, head: this.head, label: this.label } = network);
    const sink = sinkOf(this);
    this.entry = new Int32Array(sink + 1);
    // A vertex with fewer than `size` nodes behind it remembers them all, so any way to it gives their number.
    const nodes = new Int32Array(sink + 1);
    this.isSegment = Uint8Array.from(this.head, (head, arc) => {
      const before = nodes[this.tail[arc]];
      this.entry[head] = arc;
      nodes[head] = before + 1;
      if (size === 1) return Number(this.label[arc] === NO_LABEL);
      return Number(head === sink ? before < size : before + 1 >= size);
    });
    this.count = this.isSegment.reduce((sum, flag) => sum + flag, 0);
  }

  /** The segments of a whole path, given as the labels of its steps. */
  along(labels: readonly number[]): number[] {
    const { first, head, label, isSegment } = this;
    const segments: number[] = [];
    let vertex = SOURCE;
    for (const step of labels) {
      if (label[first[vertex]] === NO_LABEL) vertex = head[segments[segments.push(first[vertex]) - 1]];
      // The labels of a vertex's arcs ascend.
      let arc = first[vertex];
      for (let end = first[vertex + 1] - 1; arc < end;) {
        const middle = (arc + end) >> 1;
        if (label[middle] < step) arc = middle + 1;
        else end = middle;
      }
      if (isSegment[arc]) segments.push(arc);
      vertex = head[arc];
    }
    return segments;
  }

  /** Per node of a segment, the label of a step into it. For the first node that is one of several. */
  stepsOf(segment: number): number[] {
    const labels: number[] = [];
    const endsOnNode = this.size > 1 && this.head[segment] !== sinkOf(this);
    if (endsOnNode) labels.push(this.label[segment]);
    for (let vertex = this.tail[segment]; vertex !== SOURCE && labels.length < this.size;) {
      labels.push(this.label[this.entry[vertex]]);
      vertex = this.tail[this.entry[vertex]];
    }
    return labels.reverse();
  }
}

/** Each node becomes two vertices and an arc between them. */
function splitNodes(graph: Graph): Graph {
  const sink = sinkOf(graph);
  const [tail, head, label]: number[][] = [[], [], []];
  const add = (from: number, to: number, step: number): void => {
    tail.push(from);
    head.push(to);
    label.push(step);
  };
  for (let node = SOURCE; node < sink; node++) {
    if (node !== SOURCE) add(2 * node - 1, 2 * node, NO_LABEL);
    for (let arc = graph.first[node]; arc < graph.first[node + 1]; arc++) {
      add(2 * node, 2 * graph.head[arc] - 1, graph.label[arc]);
    }
  }
  const { first } = groupBy(tail, 2 * sink);
  return { first, tail: Int32Array.from(tail), head: Int32Array.from(head), label: Int32Array.from(label) };
}

function remember(graph: Graph, size: number): Graph {
  let network = graph;
  let room = MOST_ARCS;
  // Once no two paths merge, every vertex remembers all of its path.
  for (let remembered = 1; remembered < size - 1 && hasMerges(network); remembered++) {
    const { first, head } = network;
    const arcCount = head.reduce((sum, vertex) => sum + first[vertex + 1] - first[vertex], first[1]);
    room -= arcCount;
    if (room < 0)
      throw new InputError(`there are too many segments of ${size} nodes`, "Use shorter segments");
    network = lineGraph(network, arcCount);
  }
  return network;
}

function hasMerges(network: Network): boolean {
  const sink = sinkOf(network);
  return network.head.reduce((inner, head) => inner + Number(head !== sink), 0) > sink - 1;
}

/** Arcs become vertices, but for those into the sink. */
function lineGraph(network: Graph, arcCount: number): Graph {
  const oldSink = sinkOf(network);
  let sink = 1;
  const vertexOf = network.head.map((head) => (head === oldSink ? -1 : sink++));
  const [tail, head, label] = [0, 0, 0].map(() => new Int32Array(arcCount));
  let made = 0;
  const copyArcs = (from: number, old: number): void => {
    for (let arc = network.first[old]; arc < network.first[old + 1]; arc++, made++) {
      tail[made] = from;
      head[made] = vertexOf[arc] < 0 ? sink : vertexOf[arc];
      label[made] = network.label[arc];
    }
  };
  copyArcs(SOURCE, SOURCE);
  network.head.forEach((old, arc) => copyArcs(vertexOf[arc], old));
  return { first: groupBy(tail, sink + 1).first, tail, head, label };
}
