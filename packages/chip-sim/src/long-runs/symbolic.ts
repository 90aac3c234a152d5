import { CONSTANT_NODES, Graph, type Literal, notIf, Op, UNKNOWN, ZERO } from "../model/graph.js";
import { nextState, rose } from "../model/model.js";
import type { Reduced } from "./reduce.js";

/** Fewer than the machine allows, so that what settles here is not taken for an oscillation there. */
const MOST_ROUNDS = 64;
/** Times the size of the model. A larger cycle is no faster than the machine. */
const MOST_GROWTH = 4;

/** What a state saw at its last update. */
interface LastUpdate {
  clock: Literal;
  loads: Literal;
  data: Literal;
  clear: Literal;
  preset: Literal;
  readonly whenBoth: Literal;
}

/**
 * Simulates a reduced model as the machine would, but each value is a literal of another graph, which thus comes to
 * say what the simulated moments do to any values.
 */
export class SymbolicMachine {
  readonly graph = new Graph();
  /** Per node of the reduced graph. */
  readonly #values: Int32Array;
  readonly #changed: Uint8Array;
  readonly #gates: number[] = [];
  #lastUpdates: LastUpdate[] = [];

  constructor(readonly reduced: Reduced) {
    const { graph } = reduced;
    this.#values = new Int32Array(graph.nodeCount);
    this.#values[UNKNOWN >> 1] = UNKNOWN;
    this.#changed = new Uint8Array(graph.nodeCount).fill(1);
    for (let node = CONSTANT_NODES; node < graph.nodeCount; node++)
      if (graph.op(node) !== Op.Variable) this.#gates.push(node);
  }

  valueOf(literal: Literal): Literal {
    return notIf(literal & 1, this.#values[literal >> 1]);
  }

  set(variable: Literal, value: Literal): void {
    if (this.#values[variable >> 1] === value) return;
    this.#values[variable >> 1] = value;
    this.#changed[variable >> 1] = 1;
  }

  /** Takes the values that were set as those of a settled chip. */
  start(): void {
    this.#sweep();
    this.#lastUpdates = this.reduced.states.map((state) => {
      const clock = this.valueOf(state.clock);
      return {
        clock,
        loads: state.isLatch ? clock : rose(this.graph, clock, clock),
        data: this.valueOf(state.data),
        clear: this.valueOf(state.clear),
        preset: this.valueOf(state.preset),
        whenBoth: state.whenBoth,
      };
    });
  }

  /** Returns false unless it is evident that the chip settles for all values. */
  settle(): boolean {
    const mostNodes = MOST_GROWTH * this.reduced.model.graph.nodeCount + 1000;
    for (let round = 0; round < MOST_ROUNDS && this.graph.nodeCount < mostNodes; round++) {
      this.#sweep();
      if (!this.#updateStates()) return true;
    }
    return false;
  }

  #sweep(): void {
    const { graph } = this.reduced;
    const changed = this.#changed;
    for (const node of this.#gates) {
      const a = graph.operand(node, 0);
      const b = graph.operand(node, 1);
      const c = graph.operand(node, 2);
      if (changed[a >> 1] | changed[b >> 1] | changed[c >> 1])
        this.set(
          2 * node,
          this.graph.gate(graph.op(node), this.valueOf(a), this.valueOf(b), this.valueOf(c)),
        );
    }
    changed.fill(0);
  }

  /** Returns whether a state or a clock changed. An update that repeats the last one does nothing, and is left out. */
  #updateStates(): boolean {
    const { states } = this.reduced;
    const updates: Literal[] = [];
    let hasClockChanged = false;

    for (let index = 0; index < states.length; index++) {
      const state = states[index];
      const last = this.#lastUpdates[index];
      const clock = this.valueOf(state.clock);
      const loads = state.isLatch ? clock : rose(this.graph, last.clock, clock);
      const data = this.valueOf(state.data);
      const clear = this.valueOf(state.clear);
      const preset = this.valueOf(state.preset);
      const loadsNothingNew = loads === ZERO || (loads === last.loads && data === last.data);
      const isRepeat = loadsNothingNew && clear === last.clear && preset === last.preset;

      hasClockChanged ||= clock !== last.clock;
      last.clock = clock;
      last.loads = loads;
      last.data = data;
      last.clear = clear;
      last.preset = preset;
      if (isRepeat) continue;

      const value = this.valueOf(state.variable);
      const next = nextState(this.graph, value, loads, last);
      if (next !== value) updates.push(state.variable, next);
    }

    for (let at = 0; at < updates.length; at += 2) this.set(updates[at], updates[at + 1]);
    return hasClockChanged || updates.length > 0;
  }
}
