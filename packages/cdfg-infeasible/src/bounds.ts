// Jayaraman and Tragoudas's two functions. For each gate, `low` is a subset and `high` a superset of the inputs
// that make it true, and negation swaps them. They differ only behind a loop or where a BDD grew too large.
import { Bdd, NodeLimitError } from "@atspeed/dd";
import { FALSE, not, TRUE } from "@atspeed/sat";
import type { AnalysisBudgets } from "./budgets.js";
import type { Gates } from "./encode/gates.js";
import type { LoopHead } from "./encode/summary.js";
import type { Work } from "./pace.js";

export type Bound = readonly [low: number, high: number];

interface BoundsOptions extends AnalysisBudgets {
  /** The method of Song and Tragoudas, which keeps only `high` and complements that. It is not sound. */
  readonly supersetOnly?: boolean;
  /** The solver variables that stay free. Other inputs are held at 0, and then only `low` says anything of all inputs. */
  readonly free?: ReadonlySet<number>;
}

export class Bounds {
  readonly bdd = new Bdd();
  private readonly known: (Bound | undefined)[] = [[Bdd.FALSE, Bdd.FALSE]];
  /** Solver variables, by BDD variable. */
  private readonly order: number[];
  private readonly levels: Map<number, number>;
  private readonly anything: Bound;
  private rounds = 0;

  constructor(
    private readonly gates: Gates,
    private readonly options: BoundsOptions,
  ) {
    const inputs = gates.definitions.flatMap((definition, variable) =>
      definition.kind === "input" ? [{ variable, ...definition }] : [],
    );
    this.order = inputs.sort((a, b) => a.rank - b.rank).map(({ variable }) => variable);
    this.levels = new Map(this.order.map((variable, level) => [variable, level]));
    this.anything = [options.supersetOnly ? Bdd.TRUE : Bdd.FALSE, Bdd.TRUE];
  }

  *ofAll(literals: readonly number[]): Work<Bound[]> {
    const bounds: Bound[] = [];
    for (const literal of literals) bounds.push(yield* this.of(literal));
    return bounds;
  }

  *of(literal: number): Work<Bound> {
    const { known } = this;
    const stack = [literal >> 1];
    while (stack.length > 0) {
      const variable = stack[stack.length - 1];
      const definition = this.gates.definitions[variable];
      if (known[variable]) stack.pop();
      else if (definition.kind === "unknown") known[variable] = this.anything;
      else if (definition.kind === "input") known[variable] = this.input(variable);
      else {
        const { length } = stack;
        for (const operand of definition.operands) if (!known[operand >> 1]) stack.push(operand >> 1);
        if (stack.length > length) continue;
        const [first, ...rest] = definition.operands.map((operand) => this.signed(operand));
        let bound = first;
        for (const operand of rest) {
          bound = definition.kind === "and" ? this.and(bound, operand) : this.xor(bound, operand);
          yield;
        }
        known[variable] = bound;
      }
    }
    return this.signed(literal);
  }

  /** Bounds the state at each head over all iterations: the intersection of the subsets, the union of the supersets. */
  *solveLoops(heads: readonly LoopHead[]): Work<void> {
    for (const { start, bits, repeats, inner } of heads) {
      const state =
        this.rounds < this.options.mostRounds
          ? yield* this.ofAll(bits.map(({ first }) => first))
          : bits.map(() => this.anything);
      for (let round = 0, isStable = false; !isStable; round++, this.rounds++) {
        this.known.fill(undefined, start);
        bits.forEach(({ literal }, index) => (this.known[literal >> 1] = state[index]));
        yield* this.solveLoops(inner);
        isStable = true;
        for (const [index, old] of state.entries()) {
          if (old[0] === this.anything[0] && old[1] === Bdd.TRUE) continue;
          const [next, [, mayRepeat]] = yield* this.ofAll([bits[index].next, repeats]);
          const wider = this.widen(old, next, mayRepeat);
          if (wider[0] === old[0] && wider[1] === old[1]) continue;
          isStable = false;
          state[index] = round < this.options.preciseRounds ? wider : this.anything;
        }
      }
    }
  }

  /** The small bounds of the heads, as one literal for the solver. */
  *invariant(heads: readonly LoopHead[]): Work<number> {
    const { gates } = this;
    const facts: number[] = [];
    for (const { bits, inner } of heads) {
      facts.push(yield* this.invariant(inner));
      for (const { literal } of bits) {
        const [low, high] = yield* this.of(literal);
        facts.push(
          gates.or([not(this.toGates(low) ?? FALSE), literal]),
          gates.or([this.toGates(high) ?? TRUE, not(literal)]),
        );
        yield;
      }
    }
    return gates.and(facts);
  }

  private toGates(root: number): number | undefined {
    const { bdd } = this;
    const nodes = bdd.reachable(root);
    if (nodes.length > this.options.largestInvariant) return undefined;
    const literals = new Map([
      [Bdd.FALSE, FALSE],
      [Bdd.TRUE, TRUE],
    ]);
    for (const node of nodes) {
      const input = 2 * this.order[bdd.variable(node)];
      literals.set(node, this.gates.ite(input, literals.get(bdd.high(node))!, literals.get(bdd.low(node))!));
    }
    return literals.get(root);
  }

  private input(variable: number): Bound {
    if (this.options.free?.has(variable) === false) return [Bdd.FALSE, Bdd.FALSE];
    this.bdd.maxNodes = Infinity;
    const literal = this.bdd.literal(this.levels.get(variable)!);
    return [literal, literal];
  }

  private signed(literal: number): Bound {
    const bound = this.known[literal >> 1]!;
    return literal & 1 ? this.not(bound) : bound;
  }

  private not([low, high]: Bound): Bound {
    return this.pair(
      low === high,
      () => this.bdd.not(high),
      () => this.bdd.not(low),
    );
  }

  private and(a: Bound, b: Bound): Bound {
    return this.pair(
      a[0] === a[1] && b[0] === b[1],
      () => this.bdd.and(a[0], b[0]),
      () => this.bdd.and(a[1], b[1]),
    );
  }

  private xor(a: Bound, b: Bound): Bound {
    if (a[0] === a[1] && b[0] === b[1]) return this.pair(true, () => this.bdd.xor(a[0], b[0]));
    return this.and(this.not(this.and(a, b)), this.not(this.and(this.not(a), this.not(b))));
  }

  private widen([low, high]: Bound, next: Bound, mayRepeat: number): Bound {
    const { bdd } = this;
    const union = (): number => bdd.or(high, bdd.and(mayRepeat, next[1]));
    if (this.options.supersetOnly) return this.pair(true, union);
    return this.pair(false, () => bdd.and(low, bdd.ite(mayRepeat, next[0], Bdd.TRUE)), union);
  }

  /** A function that passes its budget becomes the empty subset or the full superset. */
  private pair(areEqual: boolean, low: () => number, high = low): Bound {
    const first = this.attempt(low);
    const second = areEqual ? first : this.attempt(high);
    return [first ?? this.anything[0], second ?? Bdd.TRUE];
  }

  private attempt(operation: () => number): number | undefined {
    this.bdd.maxNodes = Math.min(
      this.bdd.size + this.options.gateShare * this.options.nodes,
      this.options.nodes,
    );
    return withinLimit(operation);
  }
}

/** Nothing if a decision diagram passes its limit. */
function withinLimit<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch (error) {
    if (error instanceof NodeLimitError) return undefined;
    throw error;
  }
}
