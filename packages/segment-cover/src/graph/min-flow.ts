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
  required.forEach((least, arc) => (flow[arc] = least + residual.surplus(arc)));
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

const UNLIMITED = 2 ** 30;

/** Each arc gives two moves: taking flow off it, from its head, and adding some, from its tail. */
class Residual {
  /** Per vertex, its distance from the sink, or -1. */
  readonly level: Int32Array;
  private readonly sink: number;
  /** The moves from vertex `v` run from `first[v]` up to `first[v + 1]`. */
  private readonly first: Int32Array;
  /** Per move: where it ends, how much it can carry, and the move that undoes it. */
  private readonly to: Int32Array;
  private readonly room: Int32Array;
  private readonly opposite: Int32Array;
  /** At `2 * arc` the move that takes flow off it, and after that the one that adds some. */
  private readonly moveOf: Int32Array;
  private readonly queue: Int32Array;

  constructor(network: Network, flow: Int32Array, required: Uint8Array, weights: Float64Array) {
    this.sink = sinkOf(network);
    this.level = new Int32Array(this.sink + 1);
    this.queue = this.level.slice();
    const from = new Int32Array(2 * flow.length).map(
      (_, at) => (at & 1 ? network.tail : network.head)[at >> 1],
    );
    const { first, order } = groupBy(from, this.sink + 1);
    this.first = first;
    this.moveOf = new Int32Array(order.length);
    order.forEach((at, move) => (this.moveOf[at] = move));
    this.to = order.map((at) => from[at ^ 1]);
    this.opposite = order.map((at) => this.moveOf[at ^ 1]);
    this.room = order.map((at) => {
      if (at & 1) return weights[at >> 1] === -Infinity ? 0 : UNLIMITED;
      return flow[at >> 1] - required[at >> 1];
    });
  }

  surplus(arc: number): number {
    return this.room[this.moveOf[2 * arc]];
  }

  /** Sets the levels, and says whether the source has one. */
  layer(): boolean {
    const { level, first, to, room, queue } = this;
    level.fill(-1)[this.sink] = 0;
    queue[0] = this.sink;
    for (let read = 0, size = 1; read < size; read++) {
      const vertex = queue[read];
      for (let move = first[vertex]; move < first[vertex + 1]; move++) {
        const next = to[move];
        if (room[move] === 0 || level[next] >= 0) continue;
        level[next] = level[vertex] + 1;
        if (next !== SOURCE) queue[size++] = next;
      }
    }
    return level[SOURCE] >= 0;
  }

  cancelBlockingFlow(): void {
    const { level, first, to, room, opposite } = this;
    const untried = first.slice();
    const route: number[] = [];
    for (let vertex = this.sink; ;) {
      if (vertex === SOURCE) {
        vertex = this.augment(route);
        continue;
      }
      const end = first[vertex + 1];
      const onward = level[vertex] + 1;
      let move = untried[vertex];
      // The source may be entered from any level, so that one phase takes routes of many lengths.
      while (move < end && (room[move] === 0 || (level[to[move]] !== onward && to[move] !== SOURCE))) move++;
      untried[vertex] = move;
      if (move < end) {
        route.push(move);
        vertex = to[move];
      } else {
        const last = route.pop();
        if (last === undefined) return;
        level[vertex] = -1;
        vertex = to[opposite[last]];
      }
    }
  }

  /** Fills a route to the source, cuts it back to before its first full move, and returns its new end. */
  private augment(route: number[]): number {
    const { room, opposite } = this;
    const amount = route.reduce((least, move) => Math.min(least, room[move]), UNLIMITED);
    for (const move of route) {
      room[move] -= amount;
      room[opposite[move]] += amount;
    }
    const [full] = route.splice(route.findIndex((move) => room[move] === 0));
    return this.to[opposite[full]];
  }
}
