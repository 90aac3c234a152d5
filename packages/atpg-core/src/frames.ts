import { FREE, isXor, type Logic, NetKind, type Pair, type TestRules, X } from "@atspeed/circuit";
import { FALSE, not, Solver, TRUE } from "@atspeed/sat";
import { gateRails } from "./gate-rails.js";

/** 1 for the settled values under v1, 2 for those under v2. */
export type Frame = 1 | 2;

const STEADY = 0;
const PLANES = 3;
const MISSING = -1;

/**
 * A circuit under both vectors of a test, encoded in a solver on demand, so that the solver holds only
 * the cones that were asked for. Every model is a pair that the rules allow.
 *
 * Each net has two literals, "is 0" and "is 1", in each of three planes: under v1, under v2, and steadily.
 * One three-valued gate rule serves all three, since "unknown" and "may change" spread alike. Where no
 * unknown net is upstream, the two literals of a frame are each other's negation and cost one gate.
 */
export class Frames {
  /** Two literals per node, where a node is `PLANES * net + plane`. */
  private readonly rails: Int32Array;
  private readonly encoded: number[] = [];
  /** For each input variable of the solver, its node. */
  private readonly inputNodes = new Map<number, number>();

  constructor(
    readonly circuit: Logic,
    readonly rules: TestRules,
    readonly solver = new Solver(),
  ) {
    this.rails = new Int32Array(2 * PLANES * circuit.netCount).fill(MISSING);
  }

  /** The net settles to this value in this frame, whatever the unknown nets do. */
  holds(net: number, frame: Frame, value: number): number {
    return this.rail(PLANES * net + frame, value);
  }

  /** The net has this value throughout, whatever the gate delays. */
  steadyAt(net: number, value: number): number {
    return this.rail(PLANES * net + STEADY, value);
  }

  steady(net: number): number {
    return this.solver.or([this.steadyAt(net, 0), this.steadyAt(net, 1)]);
  }

  /** The solver's inputs so far, each with the source and the vector that it sets. */
  inputs(): { literal: number; source: number; frame: Frame }[] {
    return Array.from(this.inputNodes, ([variable, node]) => ({
      literal: 2 * variable,
      source: Math.floor(node / PLANES),
      frame: (node % PLANES) as Frame,
    }));
  }

  /** A cube of the solver as a pair, `X` wherever the cube is silent. `fillPairs` makes it a whole test. */
  pairOf(cube: Iterable<number> = this.solver.cube()): Pair {
    const v1 = new Uint8Array(this.circuit.sourceCount).fill(X);
    const v2 = v1.slice();
    for (const literal of cube) {
      const node = this.inputNodes.get(literal >> 1);
      if (node !== undefined) (node % PLANES === 1 ? v1 : v2)[Math.floor(node / PLANES)] = ~literal & 1;
    }
    return { v1, v2 };
  }

  /** How often it has been cleared. Literals from before the last time are void. */
  clears = 0;

  /** Empties the solver, in time proportional to what it held. */
  clear(): void {
    for (const node of this.encoded) this.rails[2 * node] = this.rails[2 * node + 1] = MISSING;
    this.encoded.length = 0;
    this.inputNodes.clear();
    this.clears++;
    this.solver.clear();
  }

  /** Clears if the solver has more variables than this: cones that are no longer asked about slow it down. */
  trim(variables: number): void {
    if (this.solver.variableCount > variables) this.clear();
  }

  private rail(node: number, value: number): number {
    if (this.rails[2 * node] === MISSING) this.encodeCone(node);
    return this.rails[2 * node + value];
  }

  private encodeCone(root: number): void {
    const stack = [root];
    while (stack.length > 0) {
      const height = stack.length;
      const node = stack[height - 1];
      if (this.rails[2 * node] === MISSING) {
        this.pushMissingOperands(node, stack);
        if (stack.length > height) continue;
        this.encode(node);
      }
      stack.pop();
    }
  }

  private pushMissingOperands(node: number, stack: number[]): void {
    const { rails } = this;
    const { sourceCount, faninStart, fanin } = this.circuit;
    const plane = node % PLANES;
    const net = (node - plane) / PLANES;
    if (plane === STEADY) {
      if (rails[2 * (node + 2)] === MISSING) stack.push(node + 2);
      if (net < sourceCount && rails[2 * (node + 1)] === MISSING) stack.push(node + 1);
    } else if (plane === 2 && net < sourceCount && this.rules.origin[net] !== FREE) {
      const origin = PLANES * (this.rules.origin[net] >> 1) + 1;
      if (rails[2 * origin] === MISSING) stack.push(origin);
    }
    for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) {
      const operand = PLANES * fanin[pin] + plane;
      if (rails[2 * operand] === MISSING) stack.push(operand);
    }
  }

  private encode(node: number): void {
    const plane = node % PLANES;
    const net = (node - plane) / PLANES;
    const kind = this.circuit.kind[net];
    this.encoded.push(node);
    if (net < this.circuit.sourceCount) this.encodeSource(node, net, plane);
    else if (net >= this.circuit.firstGate) this.encodeGate(node, net, plane);
    else this.set(node, 0, kind === NetKind.Zero ? TRUE : FALSE, kind === NetKind.One ? TRUE : FALSE);
  }

  /** Sets the literals for `value` and for the other value. */
  private set(node: number, value: number, literal: number, other: number): void {
    this.rails[2 * node + value] = literal;
    this.rails[2 * node + 1 - value] = other;
  }

  private encodeSource(node: number, source: number, plane: number): void {
    const { rails, solver } = this;
    const origin = this.rules.origin[source];
    const fixed = this.rules.fixed[source];
    if (plane === STEADY) {
      const both = (value: number): number =>
        solver.and([rails[2 * (node + 1) + value], rails[2 * (node + 2) + value]]);
      this.set(node, 0, both(0), both(1));
    } else if (fixed !== FREE) {
      this.set(node, fixed, TRUE, FALSE);
    } else if (plane === 2 && origin !== FREE) {
      const from = PLANES * (origin >> 1) + 1;
      this.set(node, origin & 1, rails[2 * from], rails[2 * from + 1]);
    } else {
      const input = solver.input();
      this.inputNodes.set(input >> 1, node);
      this.set(node, 1, input, not(input));
    }
  }

  private encodeGate(node: number, gate: number, plane: number): void {
    const { rails, solver } = this;
    const { kind, faninStart, fanin } = this.circuit;
    const zeros: number[] = [];
    const ones: number[] = [];
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      const at = 2 * (PLANES * fanin[pin] + plane);
      zeros.push(rails[at]);
      ones.push(rails[at + 1]);
    }
    // Steady inputs have their final values, so the steady plane needs no parity of its own.
    const final = plane === STEADY ? rails[2 * (node + 2) + 1] : undefined;
    const [zero, one] = gateRails(solver, kind[gate], zeros, ones, final);
    this.set(node, 0, zero, one);
    if (plane !== STEADY || ones.length === 1 || isXor(kind[gate])) return;
    // Unit propagation would not find that a steady value is also the final one.
    for (const value of [0, 1]) solver.addLemma(rails[2 * node + value], rails[2 * (node + 2) + value]);
  }
}
