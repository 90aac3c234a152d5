// A zero-suppressed decision diagram holds a family of sets. A node splits it into the sets without its variable
// (low) and with it (high), and equal families are one node. A path is a set of pins, and paths that share their ends
// share nodes, so 10^20 of them can fit in a few thousand.
import { ascending, fold } from "./fold.js";
import { Machine, PENDING } from "./machine.js";

const UNION = -1;
const INTERSECTION = -2;
const DIFFERENCE = -3;
const JOIN = -4;
const NO_SUPERSETS = -5;
const MINIMAL = -6;
// The second operand of these is a variable.
const WITHOUT = -7;
const QUOTIENT = -8;
const TOGGLE = -9;

/** Families of sets of variables, as zero-suppressed decision diagrams. Greater variables are nearer the root. */
export class Zdd extends Machine {
  /** The family with no set. */
  static readonly EMPTY: number = 0;
  /** The family whose one set is empty. */
  static readonly UNIT: number = 1;

  /** The sets of `low`, and those of `high` with `variable` added. It must exceed all their variables. */
  node(variable: number, low: number, high: number): number {
    return high === 0 ? low : this.unique(variable, low, high);
  }

  /** The family of one set. */
  single(variables: Iterable<number>): number {
    return ascending(variables).reduce((below, variable) => this.node(variable, 0, below), 1);
  }

  union(a: number, b: number): number {
    return this.run(a, b, UNION);
  }

  intersection(a: number, b: number): number {
    return this.run(a, b, INTERSECTION);
  }

  difference(a: number, b: number): number {
    return this.run(a, b, DIFFERENCE);
  }

  /** Every union of a set of `a` with a set of `b`. */
  join(a: number, b: number): number {
    return this.run(a, b, JOIN);
  }

  /** The sets of `a` that contain no set of `b`. */
  withoutSupersets(a: number, b: number): number {
    return this.run(a, b, NO_SUPERSETS);
  }

  /** The sets that contain no other set of the family. */
  minimal(family: number): number {
    return this.run(family, 0, MINIMAL);
  }

  /** The sets that lack the variable. */
  without(family: number, variable: number): number {
    return this.run(family, variable, WITHOUT);
  }

  /** The sets that hold the variable. */
  containing(family: number, variable: number): number {
    return this.toggle(this.quotient(family, variable), variable);
  }

  /** The sets that hold the variable, with it taken out. */
  quotient(family: number, variable: number): number {
    return this.run(family, variable, QUOTIENT);
  }

  /** Adds the variable to the sets that lack it, and takes it out of the others. */
  toggle(family: number, variable: number): number {
    return this.run(family, variable, TOGGLE);
  }

  has(family: number, variables: Iterable<number>): boolean {
    let node = family;
    for (const variable of ascending(variables).reverse()) {
      while (this.variable(node) > variable) node = this.low(node);
      if (this.variable(node) !== variable) return false;
      node = this.high(node);
    }
    while (node > 1) node = this.low(node);
    return node === 1;
  }

  count(family: number): bigint {
    const data = this.export(family);
    const counts = new Float64Array((data.length - 1) / 3 + 2);
    counts[1] = 1;
    for (let node = 2, at = 0; node < counts.length; node++, at += 3) {
      counts[node] = counts[data[at + 1]] + counts[data[at + 2]];
    }
    // No node counts more than the root, so a safe total was never rounded.
    const total = counts[data[data.length - 1]];
    return Number.isSafeInteger(total) ? BigInt(total) : fold(data, [0n, 1n], (_, low, high) => low + high);
  }

  /** Each set, with its variables in ascending order. */
  *sets(family: number): Generator<number[], void> {
    const taken: number[] = [];
    for (let node = family; ;) {
      for (; node > 1; node = this.high(node)) taken.push(node);
      if (node === 1) yield taken.map((step) => this.variable(step)).reverse();
      const last = taken.pop();
      if (last === undefined) return;
      node = this.low(last);
    }
  }

  protected solve(a: number, b: number, operation: number): number {
    if (operation >= DIFFERENCE) return this.solveBoolean(a, b, operation);
    if (a === 0) return 0;
    if (operation === JOIN) return this.solveJoin(Math.max(a, b), Math.min(a, b));
    if (operation === NO_SUPERSETS) return this.solveNoSupersets(a, b);
    return operation === MINIMAL ? this.solveMinimal(a) : this.solveVariable(a, b, operation);
  }

  private solveBoolean(first: number, second: number, operation: number): number {
    const { nodes } = this;
    let a = first;
    let b = second;
    // Sets with a variable that the other side lacks cannot matter, and skipping them needs no cache entry.
    while (operation !== UNION && a !== 0 && nodes[4 * a] < nodes[4 * b]) b = nodes[4 * b + 1];
    if (a === b) return operation === DIFFERENCE ? 0 : a;
    if (a === 0) return operation === UNION ? b : 0;
    if (b === 0) return operation === INTERSECTION ? 0 : a;
    if (nodes[4 * a] < nodes[4 * b]) {
      a = second;
      b = first;
    }
    const known = this.cached(a, b, operation);
    if (known !== PENDING) return known;
    const top = nodes[4 * a];
    const shared = nodes[4 * b] === top;
    this.build(top, a, b, operation);
    this.call(nodes[4 * a + 2], shared ? nodes[4 * b + 2] : 0, operation);
    return this.call(nodes[4 * a + 1], shared ? nodes[4 * b + 1] : b, operation);
  }

  private solveJoin(a: number, b: number): number {
    if (b < 2) return b === 0 ? 0 : a;
    const known = this.cached(a, b, JOIN);
    if (known !== PENDING) return known;
    const top = Math.max(this.variable(a), this.variable(b));
    const [aLow, aHigh] = this.split(a, top);
    const [bLow, bHigh] = this.split(b, top);
    this.build(top, a, b, JOIN);
    this.combine(UNION);
    this.call(aLow, bHigh, JOIN);
    this.combine(UNION);
    this.call(aHigh, bHigh, JOIN);
    this.call(aHigh, bLow, JOIN);
    return this.call(aLow, bLow, JOIN);
  }

  private solveNoSupersets(a: number, others: number): number {
    const top = this.variable(a);
    let b = others;
    while (this.variable(b) > top) b = this.low(b);
    if (b === 0) return a;
    if (b === 1 || a === b) return 0;
    const known = this.cached(a, b, NO_SUPERSETS);
    if (known !== PENDING) return known;
    const [bLow, bHigh] = this.split(b, top);
    this.build(top, a, b, NO_SUPERSETS);
    this.combine(NO_SUPERSETS);
    this.call(bHigh, 0, UNION);
    this.call(this.high(a), bLow, NO_SUPERSETS);
    return this.call(this.low(a), bLow, NO_SUPERSETS);
  }

  private solveMinimal(family: number): number {
    const known = family === 1 ? 1 : this.cached(family, 0, MINIMAL);
    if (known !== PENDING) return known;
    this.build(this.variable(family), family, 0, MINIMAL);
    this.combine(NO_SUPERSETS);
    this.call(this.low(family), 0, MINIMAL);
    this.call(this.high(family), 0, MINIMAL);
    return this.call(this.low(family), 0, MINIMAL);
  }

  private solveVariable(family: number, variable: number, operation: number): number {
    if (this.variable(family) <= variable) {
      const [low, high] = this.split(family, variable);
      if (operation === TOGGLE) return this.node(variable, high, low);
      return operation === WITHOUT ? low : high;
    }
    const known = this.cached(family, variable, operation);
    if (known !== PENDING) return known;
    this.build(this.variable(family), family, variable, operation);
    this.call(this.high(family), variable, operation);
    return this.call(this.low(family), variable, operation);
  }

  private split(family: number, top: number): [low: number, high: number] {
    return this.variable(family) === top ? [this.low(family), this.high(family)] : [family, 0];
  }
}
