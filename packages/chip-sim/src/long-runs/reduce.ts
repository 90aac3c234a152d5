import { CONSTANT_NODES, Graph, type Literal, notIf, Op, ZERO } from "../model/graph.js";
import type { Model, StoredBit } from "../model/model.js";
import { CAN_BE, constantOf } from "./value-sets.js";

const NOT_COPIED = -1;
const ENTERED = -2;

/**
 * What is left of a model when the nodes with one possible value are constants. Logic is copied on demand, so what
 * those constants shut off is never visited. During a shift, little is left but the chains and their clocks.
 */
export class Reduced {
  readonly graph = new Graph();
  /** Per variable of `graph`, the model's. */
  readonly origins = new Map<Literal, Literal>();
  /** The states that can change, with their inputs in `graph`. `next` is not copied. */
  readonly states: StoredBit[] = [];
  /** Whether the constants leave a loop closed. The copy is then of no use. */
  hasLoop = false;
  readonly #copies: Int32Array;
  /** By the node of its variable, what a loop feeds back. */
  readonly #feedback = new Map<number, Literal>();

  constructor(
    readonly model: Model,
    readonly sets: Uint8Array,
  ) {
    this.#copies = new Int32Array(model.graph.nodeCount).fill(NOT_COPIED);
    for (const { variable, next } of model.loops) this.#feedback.set(variable >> 1, next);
    // A loop can store a value, so it matters even if nothing reads it during this run.
    for (const { variable } of model.loops) this.copy(variable);

    for (const state of model.states) {
      if (constantOf(sets[state.variable]) !== undefined) continue;
      const clock = this.copy(state.clock);
      this.states.push({
        variable: this.copy(state.variable),
        next: ZERO,
        isLatch: state.isLatch,
        clock,
        data: clock === ZERO ? ZERO : this.copy(state.data),
        clear: this.copy(state.clear),
        preset: this.copy(state.preset),
        whenBoth: state.whenBoth,
      });
    }
  }

  /** Whether something that was copied so far reads this variable of the model. */
  reads(variable: Literal): boolean {
    return this.#copies[variable >> 1] >= 2 * CONSTANT_NODES;
  }

  copy(literal: Literal): Literal {
    const copies = this.#copies;
    if (copies[literal >> 1] >= 0) return this.#copied(literal);

    // A node to enter, or the complement of one whose operands are done.
    const stack = [literal >> 1];
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (node < 0) copies[~node] = this.#build(~node);
      else if (copies[node] === ENTERED) this.hasLoop = true;
      else if (copies[node] === NOT_COPIED) this.#enter(node, stack);
    }
    return this.#copied(literal);
  }

  #enter(node: number, stack: number[]): void {
    const { graph } = this.model;
    this.#copies[node] = constantOf(this.sets[2 * node]) ?? ENTERED;
    if (this.#copies[node] !== ENTERED) return;

    stack.push(~node);
    if (graph.op(node) !== Op.Variable) {
      for (let index = 0; index < 3; index++) {
        const operand = graph.operand(node, index) >> 1;
        if (this.#copies[operand] < 0) stack.push(operand);
      }
    } else {
      const feedback = this.#feedback.get(node);
      if (feedback !== undefined) stack.push(feedback >> 1);
    }
  }

  #build(node: number): Literal {
    const { graph } = this.model;
    if (graph.op(node) !== Op.Variable) {
      const a = this.#copied(graph.operand(node, 0));
      const b = this.#copied(graph.operand(node, 1));
      return this.graph.gate(graph.op(node), a, b, this.#copied(graph.operand(node, 2)));
    }

    const feedback = this.#feedback.get(node);
    if (feedback !== undefined) return this.#copied(feedback);
    const variable = this.graph.variable((this.sets[2 * node] & CAN_BE.unknown) === 0);
    this.origins.set(variable, 2 * node);
    return variable;
  }

  /** A node that is not done is on a loop, and any literal will do for it. */
  #copied(literal: Literal): Literal {
    return notIf(literal & 1, Math.max(this.#copies[literal >> 1], ZERO));
  }
}
