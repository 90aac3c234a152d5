import { type Graph, type Literal, not, ONE, ZERO } from "./graph.js";

/** A whole chip as gates over variables: the tester's drives, states, and the nets at which loops are cut. */
export interface Model {
  readonly graph: Graph;
  /** Per port, the variables that the tester sets. */
  readonly drives: readonly Wire[];
  /** Per port, what the tester sees. */
  readonly pins: readonly Wire[];
  readonly netValues: Int32Array;
  readonly netFloats: Int32Array;
  readonly states: readonly StoredBit[];
  /** Per instance, its first in `states`. */
  readonly firstState: Int32Array;
  /** Each clock of a flip-flop, as it was at the last update of the states. */
  readonly pastClocks: readonly Register[];
  readonly loops: readonly Register[];
  /** The nets with several drivers. */
  readonly buses: readonly number[];
  /** In binary, lowest bit first: 0, or one more than the index of the first bus with contention. */
  readonly contention: readonly Literal[];
  /** By `placeOf`. A two-way pin has a site for each direction. */
  readonly sites: ReadonlyMap<number, readonly Site[]>;
}

export interface Wire {
  readonly value: Literal;
  readonly floats: Literal;
}

/** A variable, and what it takes at an update. */
export interface Register {
  readonly variable: Literal;
  readonly next: Literal;
}

export interface StoredBit extends Register, StateInputs {
  readonly isLatch: boolean;
}

interface StateInputs {
  readonly clock: Literal;
  readonly data: Literal;
  readonly clear: Literal;
  readonly preset: Literal;
  /** A constant. */
  readonly whenBoth: Literal;
}

/** Where a fault can be put in: what follows sees `input & !low | high`. The other three are variables. */
export interface Site {
  readonly input: Literal;
  readonly low: Literal;
  readonly high: Literal;
  /** A stuck pin does not float. */
  readonly stuck: Literal;
}

/** One number for a slot or a port. */
export function placeOf(at: { readonly slot: number } | { readonly port: number }): number {
  return "slot" in at ? at.slot : -1 - at.port;
}

/** Whether a flip-flop's clock rose. It may have if the clock is x, even if it was x before. */
export function rose(graph: Graph, past: Literal, clock: Literal): Literal {
  return graph.and(not(past), clock);
}

/** A state after an update. A second update with the same `loads` and inputs changes nothing. */
export function nextState(graph: Graph, state: Literal, loads: Literal, inputs: StateInputs): Literal {
  const { data, clear, preset, whenBoth } = inputs;
  const unlessCleared = graph.mux(preset, graph.mux(loads, state, data), ONE);
  return graph.mux(clear, unlessCleared, graph.mux(preset, ZERO, whenBoth));
}
