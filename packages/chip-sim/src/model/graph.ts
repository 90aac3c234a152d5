import { IntList } from "@atspeed/circuit";

/** A node of a graph or its complement: twice the node, plus 1 for the complement. */
export type Literal = number;

export const ZERO = 0;
export const ONE = 1;
export const UNKNOWN = 2;
/** The nodes of those three. */
export const CONSTANT_NODES = 2;

/** `Mux` has the select first. `Surely` is 1 where its operand is, and 0 where that is 0 or x. */
export const Op = { Variable: 0, And: 1, Xor: 2, Mux: 3, Surely: 4 } as const;
/** A node is an operator and three operands, of which the unused ones are `ZERO`. */
export const NODE_SIZE = 4;

const CACHE_BITS = 14;

export function not(literal: Literal): Literal {
  return literal === UNKNOWN ? UNKNOWN : literal ^ 1;
}

export function notIf(inverted: number, literal: Literal): Literal {
  return inverted ? not(literal) : literal;
}

/**
 * Gates over 0, 1 and x, each after its operands. The constructors fold constants, by rules that hold in three values
 * too: `a & !a` is 0 only if `a` is never x.
 */
export class Graph {
  readonly nodes = new IntList();
  /** Per node, 1 if it is never x. */
  readonly #binary = new IntList();
  /** Recent gates by hash, so that most equal gates are one node. */
  readonly #cache = new Int32Array(1 << CACHE_BITS);

  constructor() {
    this.variable(true);
    this.variable(false);
  }

  get nodeCount(): number {
    return this.#binary.length;
  }

  op(node: number): number {
    return this.nodes.items[NODE_SIZE * node];
  }

  /** `index` is 0, 1 or 2. */
  operand(node: number, index: number): Literal {
    return this.nodes.items[NODE_SIZE * node + 1 + index];
  }

  isBinary(literal: Literal): boolean {
    return this.#binary.items[literal >> 1] === 1;
  }

  variable(isBinary = false): Literal {
    return this.#add(Op.Variable, ZERO, ZERO, ZERO, isBinary);
  }

  and(a: Literal, b: Literal): Literal {
    if (a === ZERO || b === ZERO) return ZERO;
    if (a === ONE || a === b) return b;
    if (b === ONE) return a;
    if (a === (b ^ 1) && this.isBinary(a)) return ZERO;
    return this.#shared(Op.And, Math.min(a, b), Math.max(a, b), ZERO);
  }

  or(a: Literal, b: Literal): Literal {
    return not(this.and(not(a), not(b)));
  }

  xor(a: Literal, b: Literal): Literal {
    if (a === UNKNOWN || b === UNKNOWN) return UNKNOWN;
    if (a <= ONE) return notIf(a, b);
    if (b <= ONE) return notIf(b, a);
    return this.#shared(Op.Xor, Math.min(a, b), Math.max(a, b), ZERO);
  }

  /** Under an unknown select, it is known where the two inputs agree. */
  mux(select: Literal, ifZero: Literal, ifOne: Literal): Literal {
    if (select === ZERO || ifZero === ifOne) return ifZero;
    if (select === ONE) return ifOne;
    if (ifOne <= ONE) return ifOne === ONE ? this.or(select, ifZero) : this.and(not(select), ifZero);
    if (ifZero <= ONE) return this.mux(not(select), ifOne, ifZero);
    return this.#shared(Op.Mux, select, ifZero, ifOne);
  }

  surely(a: Literal): Literal {
    if (this.isBinary(a)) return a;
    return a === UNKNOWN ? ZERO : this.#add(Op.Surely, a, ZERO, ZERO, true);
  }

  gate(op: number, a: Literal, b: Literal, c: Literal): Literal {
    if (op === Op.And) return this.and(a, b);
    if (op === Op.Xor) return this.xor(a, b);
    return op === Op.Mux ? this.mux(a, b, c) : this.surely(a);
  }

  /** Per node, 1 if one of the roots depends on it. */
  coneOf(roots: Iterable<Literal>): Uint8Array {
    const inCone = new Uint8Array(this.nodeCount);
    for (const root of roots) inCone[root >> 1] = 1;
    for (let node = this.nodeCount - 1; node >= CONSTANT_NODES; node--)
      if (inCone[node]) for (let index = 0; index < 3; index++) inCone[this.operand(node, index) >> 1] = 1;
    return inCone;
  }

  #shared(op: number, a: Literal, b: Literal, c: Literal): Literal {
    const hash = Math.imul(Math.imul(a + op, 0x2545f491) + b + 31 * c, 0x9e3779b1) >>> (32 - CACHE_BITS);
    const at = NODE_SIZE * this.#cache[hash];
    const { items } = this.nodes;
    if (items[at] === op && items[at + 1] === a && items[at + 2] === b && items[at + 3] === c)
      return 2 * this.#cache[hash];

    this.#cache[hash] = this.nodeCount;
    return this.#add(op, a, b, c, this.isBinary(a) && this.isBinary(b) && this.isBinary(c));
  }

  #add(op: number, a: Literal, b: Literal, c: Literal, isBinary: boolean): Literal {
    this.nodes.push(op);
    this.nodes.push(a);
    this.nodes.push(b);
    this.nodes.push(c);
    this.#binary.push(isBinary ? 1 : 0);
    return 2 * (this.nodeCount - 1);
  }
}
