// The fewest paths that cross given arcs are a minimum flow with a lower bound of 1 on each. We start from
// any feasible flow and cancel what we can, by Dinic's maximum flow from the sink back to the source.
import { groupBy, longestWays, type LongestWays, type Network, sinkOf, SOURCE } from "./network.js";

export interface MinimumFlow {
  /** Per arc, the paths on it. */
  readonly flow: Int32Array;
  /** Required arcs, no two on one path, as many as there are paths: the proof that fewer will not do. */
  readonly independent: number[];
  readonly ways: LongestWays;
}

/** Arcs of weight -Infinity are closed. Each required arc must lie on a path of open ones. */
export function minimumFlow(network: Network, required: Uint8Array, weights: Float64Array): MinimumFlow {
  const ways = longestWays(network, weights);
  const flow = feasibleFlow(network, required, ways);
  const residual = new Residual(network, flow, required, weights);
  while (residual.layer()) residual.cancelBlockingFlow();
  // No open arc leaves the vertices that the sink still reaches, so a path enters them exactly once.
  const independent: number[] = [];
  required.forEach((isRequired, arc) => {
    if (isRequired && residual.level[network.tail[arc]] < 0 && residual.level[network.head[arc]] >= 0) {
      independent.push(arc);
    }
  });
  return { flow, independent, ways };
}

/** One unit on each required arc; what does not balance at a vertex takes the longest way on or back. */
function feasibleFlow(network: Network, required: Uint8Array, { into, outOf }: LongestWays): Int32Array {
  const { tail, head } = network;
  const sink = sinkOf(network);
  const flow = new Int32Array(required.length);
  const excess = new Int32Array(sink + 1);
  const add = (arc: number, amount: number): void => {
    flow[arc] += amount;
    excess[tail[arc]] -= amount;
    excess[head[arc]] += amount;
  };
  required.forEach((amount, arc) => add(arc, amount));
  for (let vertex = 1; vertex < sink; vertex++) if (excess[vertex] > 0) add(outOf[vertex], excess[vertex]);
  for (let vertex = sink - 1; vertex > 0; vertex--)
    if (excess[vertex] < 0) add(into[vertex], -excess[vertex]);
  return flow;
}

/** A move is `2 * arc` to take flow off an arc, from its head, or `2 * arc + 1` to add some, from its tail. */
class Residual {
  /** Per vertex, its distance from the sink, or -1. */
  readonly level: Int32Array;
  private readonly sink: number;
  /** Per move, the vertex that it starts from; `from[move ^ 1]` is where it ends. */
  private readonly from: Int32Array;
  private readonly first: Int32Array;
  private readonly moves: Int32Array;

  constructor(
    network: Network,
    private readonly flow: Int32Array,
    private readonly required: Uint8Array,
    private readonly weights: Float64Array,
  ) {
    this.sink = sinkOf(network);
    this.level = new Int32Array(this.sink + 1);
    this.from = new Int32Array(2 * flow.length).map(
      (_, move) => (move & 1 ? network.tail : network.head)[move >> 1],
    );
    ({ first: this.first, order: this.moves } = groupBy(this.from, this.sink + 1));
  }

  /** Sets the levels, and says whether the source has one. */
  layer(): boolean {
    const { level, first, moves, from } = this;
    const queue = [this.sink];
    level.fill(-1)[this.sink] = 0;
    for (let read = 0; read < queue.length && level[SOURCE] < 0; read++) {
      const vertex = queue[read];
      for (let at = first[vertex]; at < first[vertex + 1]; at++) {
        const next = from[moves[at] ^ 1];
        if (level[next] >= 0 || this.room(moves[at]) === 0) continue;
        level[next] = level[vertex] + 1;
        queue.push(next);
      }
    }
    return level[SOURCE] >= 0;
  }

  cancelBlockingFlow(): void {
    const { level, first, moves, from, flow } = this;
    const untried = first.slice();
    const route: number[] = [];
    for (let vertex = this.sink; ;) {
      if (vertex === SOURCE) {
        const amount = route.reduce((least, move) => Math.min(least, this.room(move)), Infinity);
        for (const move of route) flow[move >> 1] += move & 1 ? amount : -amount;
        const spent = route.findIndex((move) => this.room(move) === 0);
        vertex = from[route[spent]];
        route.length = spent;
      } else if (untried[vertex] < first[vertex + 1]) {
        const move = moves[untried[vertex]];
        if (level[from[move ^ 1]] === level[vertex] + 1 && this.room(move) > 0) {
          route.push(move);
          vertex = from[move ^ 1];
        } else untried[vertex]++;
      } else {
        const last = route.pop();
        if (last === undefined) return;
        vertex = from[last];
        untried[vertex]++;
      }
    }
  }

  private room(move: number): number {
    const arc = move >> 1;
    if (move & 1) return this.weights[arc] === -Infinity ? 0 : 0x3fffffff;
    return this.flow[arc] - this.required[arc];
  }
}
