// Gives every fault of a set a number, from the count of faults below each node of its diagram. The fault with a
// given number is then one walk down, so a uniform sample needs only random numbers.
import type { Diagram } from "./diagram.js";

/** Numbers the sets of a diagram from 0: at each node, those of its low child come first. */
export class Ranking {
  /** The root and its low descendants, from the last up: one node per endpoint, too many to walk each time. */
  private readonly tops: number[] = [];
  private counts: bigint[] | undefined;

  constructor(private readonly diagram: Diagram) {
    for (let node = diagram.root; node > 1; node = diagram.low(node)) this.tops.push(node);
    this.tops.reverse();
  }

  /** The nodes at which a set takes the high branch, or nothing if it is absent. Its variables ascend. */
  trace(variables: readonly number[]): number[] | undefined {
    const { diagram } = this;
    const taken: number[] = [];
    let node = this.firstTop((top) => diagram.variable(top) >= variables[variables.length - 1]);
    for (let at = variables.length - 1; at >= 0; at--) {
      while (diagram.variable(node) > variables[at]) node = diagram.low(node);
      if (diagram.variable(node) !== variables[at]) return undefined;
      taken.push(node);
      node = diagram.high(node);
    }
    return taken;
  }

  rank(variables: readonly number[]): bigint | undefined {
    const counts = this.nodeCounts();
    return this.trace(variables)?.reduce((rank, node) => rank + counts[this.diagram.low(node)], 0n);
  }

  unrank(rank: bigint): number[] {
    const { diagram } = this;
    const counts = this.nodeCounts();
    const variables: number[] = [];
    let left = rank;
    for (let node = this.firstTop((top) => counts[top] > rank); node > 1;) {
      const before = counts[diagram.low(node)];
      if (left < before) node = diagram.low(node);
      else {
        left -= before;
        variables.push(diagram.variable(node));
        node = diagram.high(node);
      }
    }
    return variables.reverse();
  }

  /** Every set, by rank. */
  *sets(): Generator<number[], void> {
    const { diagram } = this;
    const taken: number[] = [];
    const waiting: { node: number; depth: number }[] = [];
    for (let node = diagram.root; ;) {
      for (; node > 1; node = diagram.low(node)) waiting.push({ node, depth: taken.length });
      if (node === 1) yield taken.slice().reverse();
      const next = waiting.pop();
      if (!next) return;
      taken.length = next.depth;
      taken.push(diagram.variable(next.node));
      node = diagram.high(next.node);
    }
  }

  private firstTop(reached: (top: number) => boolean): number {
    let from = 0;
    let to = this.tops.length;
    while (from < to) {
      const middle = (from + to) >> 1;
      if (reached(this.tops[middle])) to = middle;
      else from = middle + 1;
    }
    return this.tops[from] ?? 0;
  }

  private nodeCounts(): bigint[] {
    if (this.counts) return this.counts;
    const { diagram } = this;
    const counts = [0n, 1n];
    for (let node = 2; node < diagram.size; node++) {
      counts.push(counts[diagram.low(node)] + counts[diagram.high(node)]);
    }
    return (this.counts = counts);
  }
}
