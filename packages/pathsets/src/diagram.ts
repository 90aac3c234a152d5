/** A read-only view of what `Zdd.export` wrote. Children have smaller ids than their parents. */
export class Diagram {
  /** Nodes, with the two terminals. */
  readonly size: number;
  readonly root: number;

  constructor(readonly data: Int32Array) {
    this.size = (data.length - 1) / 3 + 2;
    this.root = data[data.length - 1];
  }

  variable(node: number): number {
    return node < 2 ? -1 : this.data[3 * node - 6];
  }

  low(node: number): number {
    return this.data[3 * node - 5];
  }

  high(node: number): number {
    return this.data[3 * node - 4];
  }

  /** Computes a value per node from the terminals up, dropping each after its last use. */
  fold<T>(empty: T, unit: T, join: (variable: number, low: T, high: T) => T): T {
    const lastUse = new Int32Array(this.size);
    for (let node = 2; node < this.size; node++) lastUse[this.low(node)] = lastUse[this.high(node)] = node;
    const values = [empty, unit];
    for (let node = 2; node < this.size; node++) {
      const low = this.low(node);
      const high = this.high(node);
      values.push(join(this.variable(node), values[low], values[high]));
      if (lastUse[low] === node) values[low] = empty;
      if (lastUse[high] === node) values[high] = empty;
    }
    return values[this.root];
  }

  count(): bigint {
    const counts = new Float64Array(this.size);
    counts[1] = 1;
    for (let node = 2; node < this.size; node++)
      counts[node] = counts[this.low(node)] + counts[this.high(node)];
    // No node counts more than the root, so a safe total was never rounded.
    const total = counts[this.root];
    return Number.isSafeInteger(total) ? BigInt(total) : this.fold(0n, 1n, (_, low, high) => low + high);
  }
}
