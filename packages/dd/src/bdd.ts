// A binary decision diagram holds a Boolean function. A node splits it by the value of one variable, the variables
// come in one order, and equal functions are one node. So comparing two functions is comparing two numbers.
import { ascending, fold } from "./fold.js";
import { Machine, PENDING } from "./machine.js";

const XOR = -1;
const OR = -2;
/** The second operand is the conjunction of the variables. */
const EXISTS = -3;
/** The second operand is twice the variable, plus its value. */
const RESTRICT = -4;

/** Boolean functions, as reduced ordered binary decision diagrams. Greater variables are nearer the root. */
export class Bdd extends Machine {
  static readonly FALSE: number = 0;
  static readonly TRUE: number = 1;

  /** `high` where the variable is true, else `low`. It must exceed all their variables. */
  node(variable: number, low: number, high: number): number {
    return low === high ? low : this.unique(variable, low, high);
  }

  /** The function that is true where the variable has the value. */
  literal(variable: number, value = true): number {
    return value ? this.node(variable, 0, 1) : this.node(variable, 1, 0);
  }

  /** If, then, else. */
  ite(condition: number, then: number, otherwise: number): number {
    return this.run(condition, then, otherwise);
  }

  not(f: number): number {
    return this.run(f, 1, XOR);
  }

  and(f: number, g: number): number {
    return this.run(f, g, 0);
  }

  or(f: number, g: number): number {
    return this.run(f, 1, g);
  }

  xor(f: number, g: number): number {
    return this.run(f, g, XOR);
  }

  exists(f: number, variables: Iterable<number>): number {
    const cube = ascending(variables).reduce((below, variable) => this.node(variable, 0, below), 1);
    return this.run(f, cube, EXISTS);
  }

  forAll(f: number, variables: Iterable<number>): number {
    return this.not(this.exists(this.not(f), variables));
  }

  /** `f` with one variable fixed. */
  restrict(f: number, variable: number, value: boolean): number {
    return this.run(f, 2 * variable + Number(value), RESTRICT);
  }

  /** `f` with functions put in place of variables, all at once. */
  compose(f: number, replacements: ReadonlyMap<number, number>): number {
    return fold<number>(this.export(f), [0, 1], (variable, low, high) =>
      this.ite(replacements.get(variable) ?? this.literal(variable), high, low),
    );
  }

  evaluate(f: number, valueOf: (variable: number) => boolean): boolean {
    let node = f;
    while (node > 1) node = valueOf(this.variable(node)) ? this.high(node) : this.low(node);
    return node === 1;
  }

  /** Values that make `f` true whatever the other variables are, false where possible; none if it is false. */
  satisfy(f: number): Map<number, boolean> | undefined {
    if (f === 0) return undefined;
    const values = new Map<number, boolean>();
    for (let node = f; node > 1; node = this.low(node) || this.high(node)) {
      values.set(this.variable(node), this.low(node) === 0);
    }
    return values;
  }

  /** The variables that `f` depends on, in ascending order. */
  support(f: number): number[] {
    return [...ascending(this.reachable(f).map((node) => this.variable(node)))];
  }

  /** How many assignments to `variableCount` variables, among them all those of `f`, make it true. */
  count(f: number, variableCount: number): bigint {
    if (this.support(f).length > variableCount) {
      throw new RangeError(`the function depends on more than ${variableCount} variables`);
    }
    return fold(this.export(f), [0n, 1n << BigInt(variableCount)], (_, low, high) => (low + high) >> 1n);
  }

  protected solve(a: number, b: number, c: number): number {
    if (c >= 0) return this.solveIte(a, b === a ? 1 : b, c === a ? 0 : c);
    if (c === OR) return this.solveIte(a, 1, b);
    if (c === XOR) return this.solveXor(Math.max(a, b), Math.min(a, b));
    return c === EXISTS ? this.solveExists(a, b) : this.solveRestrict(a, b);
  }

  private solveIte(f: number, g: number, h: number): number {
    if (f < 2) return f === 1 ? g : h;
    if (g === h) return g;
    if (g === 1 && h === 0) return f;
    // One order for the operands of AND and of OR, so that both orders share a cache entry.
    if (h === 0 && g > f) return this.solveIte(g, f, 0);
    if (g === 1 && h > f) return this.solveIte(h, 1, f);
    const known = this.cached(f, g, h);
    if (known !== PENDING) return known;
    const top = Math.max(this.variable(f), this.variable(g), this.variable(h));
    this.build(top, f, g, h);
    this.call(this.branch(f, top, 1), this.branch(g, top, 1), this.branch(h, top, 1));
    return this.call(this.branch(f, top, 0), this.branch(g, top, 0), this.branch(h, top, 0));
  }

  private solveXor(f: number, g: number): number {
    if (f === g) return 0;
    const known = g === 0 ? f : this.cached(f, g, XOR);
    if (known !== PENDING) return known;
    const top = Math.max(this.variable(f), this.variable(g));
    this.build(top, f, g, XOR);
    this.call(this.branch(f, top, 1), this.branch(g, top, 1), XOR);
    return this.call(this.branch(f, top, 0), this.branch(g, top, 0), XOR);
  }

  private solveExists(f: number, variables: number): number {
    if (f < 2) return f;
    const top = this.variable(f);
    let cube = variables;
    while (this.variable(cube) > top) cube = this.high(cube);
    const known = cube === 1 ? f : this.cached(f, cube, EXISTS);
    if (known !== PENDING) return known;
    if (this.variable(cube) === top) {
      this.remember(f, cube, EXISTS);
      this.combine(OR);
    } else this.build(top, f, cube, EXISTS);
    this.call(this.high(f), cube, EXISTS);
    return this.call(this.low(f), cube, EXISTS);
  }

  private solveRestrict(f: number, setting: number): number {
    const top = this.variable(f);
    if (top <= setting >> 1) return this.branch(f, setting >> 1, setting & 1);
    const known = this.cached(f, setting, RESTRICT);
    if (known !== PENDING) return known;
    this.build(top, f, setting, RESTRICT);
    this.call(this.high(f), setting, RESTRICT);
    return this.call(this.low(f), setting, RESTRICT);
  }

  private branch(f: number, top: number, value: number): number {
    return this.nodes[4 * f] === top ? this.nodes[4 * f + 1 + value] : f;
  }
}
