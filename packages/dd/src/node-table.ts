/** An operation needed more nodes than the budget allows. The table and all earlier results stay valid. */
export class NodeLimitError extends Error {
  override readonly name = "NodeLimitError";

  constructor(readonly maxNodes: number) {
    super(`the decision diagram needs more than ${maxNodes} nodes`);
  }
}

export interface DiagramOptions {
  /** The budget of nodes, unreachable ones included. A node takes about 24 bytes. Default: 2^27. */
  readonly maxNodes?: number;
}

const MOST_NODES = 2 ** 27;
const FIRST_CAPACITY = 64;

export function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

/**
 * Hash-consed nodes. 0 and 1 are the terminals, with variable -1. A node's variable and its id are both
 * greater than those of its children.
 */
export abstract class NodeTable {
  /** May be changed between operations. */
  maxNodes: number;
  /** Per node: variable, low, high, and the next node in its bucket. */
  protected nodes = new Int32Array(4 * FIRST_CAPACITY);
  private buckets = new Int32Array(FIRST_CAPACITY);
  private used = 2;
  /** Scratch space for walks; all zero between calls. */
  private marks = new Int32Array(0);

  constructor({ maxNodes = MOST_NODES }: DiagramOptions = {}) {
    this.maxNodes = maxNodes;
    this.nodes[0] = this.nodes[4] = -1;
  }

  /** The reduced node with these children, whose variables must both be less than `variable`. */
  abstract node(variable: number, low: number, high: number): number;

  /** Nodes in the table, with the terminals and those that nothing uses any more. */
  get size(): number {
    return this.used;
  }

  /** -1 for a terminal. */
  variable(node: number): number {
    return this.nodes[4 * node];
  }

  low(node: number): number {
    return this.nodes[4 * node + 1];
  }

  high(node: number): number {
    return this.nodes[4 * node + 2];
  }

  /** The inner nodes under `root`, children before parents. */
  reachable(root: number): Int32Array {
    const order = this.number(root);
    for (const node of order) this.marks[node] = 0;
    return Int32Array.from(order);
  }

  /**
   * A diagram as plain data: (variable, low, high) for nodes 2, 3 and so on, then the root. Equal
   * diagrams give equal arrays, whatever tables they come from.
   */
  export(root: number): Int32Array {
    const order = this.number(root);
    const { nodes, marks } = this;
    const data = new Int32Array(3 * order.length + 1);
    const renamed = (node: number): number => (node < 2 ? node : marks[node]);
    let at = 0;
    for (const node of order) {
      data[at++] = nodes[4 * node];
      data[at++] = renamed(nodes[4 * node + 1]);
      data[at++] = renamed(nodes[4 * node + 2]);
    }
    data[at] = renamed(root);
    for (const node of order) marks[node] = 0;
    return data;
  }

  /** Adds what `export` wrote, and returns its root here. */
  import(data: Int32Array): number {
    if (data.length % 3 !== 1) throw new RangeError("not an exported decision diagram");
    const ids = new Int32Array((data.length - 1) / 3 + 2);
    ids[1] = 1;
    let made = 2;
    const earlier = (node: number): number => {
      if (node < 0 || node >= made) throw new RangeError("not an exported decision diagram");
      return ids[node];
    };
    for (let at = 0; made < ids.length; at += 3, made++) {
      ids[made] = this.node(data[at], earlier(data[at + 1]), earlier(data[at + 2]));
    }
    return earlier(data[data.length - 1]);
  }

  /** Frees every node that the roots do not reach, and returns their new ids. All other ids become void. */
  compact(roots: ArrayLike<number>): number[] {
    const { nodes, used } = this;
    const moved = new Int32Array(used);
    for (let index = 0; index < roots.length; index++) moved[roots[index]] = 1;
    for (let node = used - 1; node >= 2; node--) {
      if (moved[node]) moved[nodes[4 * node + 1]] = moved[nodes[4 * node + 2]] = 1;
    }
    moved[0] = 0;
    moved[1] = 1;
    this.used = 2;
    for (let node = 2; node < used; node++) {
      if (!moved[node]) continue;
      const at = 4 * (moved[node] = this.used++);
      nodes[at] = nodes[4 * node];
      nodes[at + 1] = moved[nodes[4 * node + 1]];
      nodes[at + 2] = moved[nodes[4 * node + 2]];
    }
    this.buckets.fill(0);
    this.rehash();
    return Array.from(roots, (root) => moved[root]);
  }

  protected unique(variable: number, low: number, high: number): number {
    const { nodes, buckets } = this;
    const bucket = hash(variable, low, high) & (buckets.length - 1);
    for (let node = buckets[bucket]; node !== 0; node = nodes[4 * node + 3]) {
      const at = 4 * node;
      if (nodes[at + 1] === low && nodes[at + 2] === high && nodes[at] === variable) return node;
    }
    if (!(variable > nodes[4 * low] && variable > nodes[4 * high])) {
      throw new RangeError(`variable ${variable} must be greater than those of its children`);
    }
    if (this.used >= this.maxNodes) throw new NodeLimitError(this.maxNodes);
    if (this.used === buckets.length) {
      this.grow();
      return this.unique(variable, low, high);
    }
    const at = 4 * this.used;
    nodes[at] = variable;
    nodes[at + 1] = low;
    nodes[at + 2] = high;
    nodes[at + 3] = buckets[bucket];
    return (buckets[bucket] = this.used++);
  }

  private grow(): void {
    if (this.used >= MOST_NODES) throw new NodeLimitError(MOST_NODES);
    const nodes = new Int32Array(2 * this.nodes.length);
    nodes.set(this.nodes);
    this.nodes = nodes;
    this.buckets = new Int32Array(2 * this.buckets.length);
    this.rehash();
  }

  private rehash(): void {
    const { nodes, buckets, used } = this;
    for (let node = 2; node < used; node++) {
      const at = 4 * node;
      const bucket = hash(nodes[at], nodes[at + 1], nodes[at + 2]) & (buckets.length - 1);
      nodes[at + 3] = buckets[bucket];
      buckets[bucket] = node;
    }
  }

  /** Lists the nodes under `root` in post-order, and marks them 2, 3 and so on. The caller clears the marks. */
  private number(root: number): number[] {
    if (this.marks.length < this.used) this.marks = new Int32Array(this.buckets.length);
    const { nodes, marks } = this;
    const order: number[] = [];
    const stack = root < 2 ? [] : [root];
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      const low = nodes[4 * node + 1];
      const high = nodes[4 * node + 2];
      if (low > 1 && marks[low] === 0) stack.push(low);
      else if (high > 1 && marks[high] === 0) stack.push(high);
      else {
        marks[node] = order.push(node) + 1;
        stack.pop();
      }
    }
    return order;
  }
}
