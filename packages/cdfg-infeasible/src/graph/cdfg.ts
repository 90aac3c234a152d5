import type { Action, Expression, Origin, Span } from "@atspeed/vhdl";

/** A control and data flow graph: one activation of a process. Any front end may build one. */
export interface Cdfg {
  readonly name: string;
  readonly file?: string;
  readonly line: number;
  readonly graph: Graph;
  /** Statements that may run where no graph shows it, and so are never dead. */
  readonly runElsewhere?: readonly Span[];
}

/** A process, or one iteration of a loop. It starts at block 0, and every edge leads to a later block. */
export interface Graph {
  readonly blocks: readonly Block[];
}

/** Runs its actions, then its loop if it has one, and then follows one edge. */
export interface Block {
  readonly actions: readonly Action[];
  readonly loop?: Loop;
  /** The first whose condition holds is followed, or else the last. After a loop, the one that its body names. */
  readonly edges: readonly Edge[];
}

export interface Loop {
  readonly origin: Origin;
  readonly body: Graph;
  /** The most times that it can repeat, if that is known. */
  readonly bound?: number;
}

/** Without `to` an edge ends its graph. In a loop it then starts the next iteration, unless it has an `exit`. */
export interface Edge {
  readonly to?: number;
  /** Leaves the loop, by this edge of the block that holds it. */
  readonly exit?: number;
  readonly condition?: Expression;
  /** What following this edge says about the source. */
  readonly step?: Step;
}

/** A condition of the source, and its outcome. */
export interface Step extends Origin {
  readonly holds: boolean;
}

export interface NumberedEdge extends Edge {
  readonly id: number;
  readonly from: number;
}

const numberings = new WeakMap<Graph, NumberedEdge[][]>();

/** Per block, its edges. Ids count through the graph from 0, so they ascend along a path. */
export function edgesOf(graph: Graph): NumberedEdge[][] {
  let numbered = numberings.get(graph);
  if (!numbered) {
    let id = 0;
    numbered = graph.blocks.map(({ edges }, from) =>
      edges.map((edge) => {
        if (edge.to === undefined || (edge.to > from && edge.to < graph.blocks.length))
          return { ...edge, id: id++, from };
        throw new RangeError(`an edge of block ${from} must lead to a later block, not to ${edge.to}`);
      }),
    );
    numberings.set(graph, numbered);
  }
  return numbered;
}

/** The loops of a graph at any depth, each before those inside it. */
export function loopsOf(graph: Graph): Loop[] {
  return graph.blocks.flatMap(({ loop }) => (loop ? [loop, ...loopsOf(loop.body)] : []));
}

export function blocksOf(graph: Graph): Block[] {
  return [graph, ...loopsOf(graph).map(({ body }) => body)].flatMap(({ blocks }) => blocks);
}

/** Where an edge leads, with the graph's ends numbered after its blocks: first the plain end, then the exits. */
export function targetOf(graph: Graph, { to, exit = -1 }: Edge): number {
  return to ?? graph.blocks.length + 1 + exit;
}

/** The nearest block that lies on every path to both, given that block for each earlier one. */
export function commonDominator(dominators: readonly number[], first: number, second: number): number {
  let [a, b] = [first, second];
  while (a !== b) {
    if (a > b) a = dominators[a];
    else b = dominators[b];
  }
  return a;
}
