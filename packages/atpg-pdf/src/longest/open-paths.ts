// The longest way that is still open, given what the solver's assumptions imply. A step is closed once one of its
// conditions is false. Steps are tried by the length that they could reach, and no further than one could win, so only
// the part of the graph near the longest paths is visited.
import { IntList, mixesDirections } from "@atspeed/circuit";
import { not, type Solver, TRUE } from "@atspeed/sat";
import { EITHER, type PathConditions, xorFreeNets } from "../conditions.js";
import type { Anchor } from "./anchors.js";
import { END, type PathGraph, type Way } from "./path-graph.js";

/**
 * How long a path is past an XOR, where the side inputs choose the direction. A `fault` leaves the choice open, and has
 * the longer length. A `transition` makes it, as a test does.
 */
type Measure = "fault" | "transition";

/** A way from a state to its end. */
export interface Stretch {
  readonly sites: readonly number[];
  /** Per step. */
  readonly literals: readonly (readonly number[])[];
}

const UNLISTED = 0;

/** One of the two ways. */
class Walk {
  /** Per state: the round that entered it, the longest way found, its first step, and the next step to try. */
  readonly rounds: Int32Array;
  readonly lengths: Float64Array;
  readonly choices: Int32Array;
  readonly next: Int32Array;
  /** Per step, where its literals are listed. */
  readonly listed: Int32Array;

  constructor(readonly way: Way) {
    const states = way.first.length - 1;
    [this.rounds, this.choices, this.next] = [0, 1, 2].map(() => new Int32Array(states));
    this.lengths = new Float64Array(states);
    this.listed = new Int32Array(way.delays.length);
  }
}

export class OpenPaths {
  readonly solver: Solver;
  /** Per site, nonzero while no path may take it. */
  readonly isBarred: Uint8Array;
  /** Steps tried so far. */
  work = 0;
  private readonly walks: readonly [back: Walk, forward: Walk];
  private readonly isDirected: Uint8Array;
  /** Lists of literals, each after its length. */
  private readonly lists = new IntList();
  private clears = -1;
  private round = 0;

  constructor(
    readonly graph: PathGraph,
    readonly conditions: PathConditions,
    readonly measure: Measure,
  ) {
    const { circuit } = graph;
    this.solver = conditions.frames.solver;
    this.isBarred = new Uint8Array(graph.firstLaunch + 2 * circuit.sourceCount);
    this.walks = [new Walk(graph.back), new Walk(graph.forward)];
    this.isDirected = measure === "fault" ? xorFreeNets(circuit) : new Uint8Array(circuit.netCount).fill(1);
  }

  /** To be called whenever the solver's assumptions or the barred sites have changed. */
  reconsider(): void {
    this.round++;
    if (this.clears === this.conditions.frames.clears) return;

    this.clears = this.conditions.frames.clears;
    for (const { listed } of this.walks) listed.fill(UNLISTED);
    this.lists.length = 0;
    this.lists.push(0);
  }

  anchorLiterals({ segment: { net, pins = [], switches }, states }: Anchor): number[] {
    const literals: number[] = [];
    this.stateLiterals(states[0], literals);
    if (switches) this.conditions.launch(net, states[0] & 1, literals);
    pins.forEach((pin, at) => this.pinLiterals(pin, states[at], states[at + 1], literals));
    return literals;
  }

  /** Adds the conditions for a state by itself. */
  private stateLiterals(state: number, literals: number[]): void {
    this.conditions.carry(state >> 1, this.endingOf(state), literals);
  }

  /** Adds the conditions for entering a gate by a pin, between these states. */
  private pinLiterals(pin: number, from: number, to: number, literals: number[]): void {
    const { circuit } = this.graph;
    this.conditions.pass(pin, this.endingOf(from), literals);
    if (mixesDirections(circuit, to >> 1)) this.stateLiterals(to, literals);
  }

  barsAnchor({ segment: { pins = [], endpoint }, states }: Anchor): boolean {
    const { circuit, firstEndpoint } = this.graph;
    const { isBarred } = this;
    if (endpoint !== undefined && isBarred[firstEndpoint + endpoint]) return true;
    return (
      states.some((state) => isBarred[state >> 1]) || pins.some((pin) => isBarred[circuit.netCount + pin])
    );
  }

  /** The length of the longest open way from a state; minus infinity if there is none. */
  longest(start: number, isForward: boolean): number {
    const walk = this.walks[Number(isForward)];
    const { rounds, lengths, choices, next, way } = walk;
    const { first, targets, delays, reaches } = way;
    const stack: number[] = [];
    const enter = (state: number): void => {
      rounds[state] = this.round;
      lengths[state] = -Infinity;
      next[state] = first[state];
      stack.push(state);
    };
    if (rounds[start] !== this.round) enter(start);

    for (let isReturning = false; stack.length > 0;) {
      const state = stack[stack.length - 1];
      const step = next[state];
      if (!isReturning && (step === first[state + 1] || reaches[step] <= lengths[state])) {
        stack.pop();
        isReturning = true;
        continue;
      }

      const target = targets[step];
      if (isReturning || this.isOpen(walk, state, step)) {
        if (target !== END && rounds[target] !== this.round) {
          enter(target);
          continue;
        }
        const length = delays[step] + (target === END ? 0 : lengths[target]);
        if (length > lengths[state]) [lengths[state], choices[state]] = [length, step];
      }
      next[state]++;
      isReturning = false;
    }
    return lengths[start];
  }

  /** The way that `longest` has just measured. */
  stretch(start: number, isForward: boolean): Stretch {
    const { way, choices, listed } = this.walks[Number(isForward)];
    const { items } = this.lists;
    const sites: number[] = [];
    const literals: number[][] = [];

    for (let state = start; state !== END; state = way.targets[choices[state]]) {
      const at = listed[choices[state]];
      const own: number[] = [];
      for (let count = items[at]; count > 0; count--) own.push(items[at + count]);
      sites.push(way.sites[choices[state]]);
      literals.push(own);
    }
    return { sites, literals };
  }

  private endingOf(state: number): number {
    return this.isDirected[state >> 1] ? state & 1 : EITHER;
  }

  private isOpen(walk: Walk, state: number, step: number): boolean {
    const { way, listed } = walk;
    this.work++;
    if (this.isBarred[way.sites[step]] || this.isBarred[state >> 1]) return false;

    const at = listed[step] === UNLISTED ? (listed[step] = this.list(way, state, step)) : listed[step];
    const { items } = this.lists;
    for (let count = items[at]; count > 0; count--)
      if (this.solver.isImplied(not(items[at + count]))) return false;
    return true;
  }

  private list({ isForward, targets, sites }: Way, state: number, step: number): number {
    const { lists } = this;
    const target = targets[step];
    const pin = sites[step] - this.graph.circuit.netCount;
    const literals: number[] = [];
    if (target !== END)
      this.pinLiterals(pin, isForward ? state : target, isForward ? target : state, literals);
    else if (!isForward) this.conditions.launch(state >> 1, state & 1, literals);

    const at = lists.length;
    const needed = literals.filter((literal) => literal !== TRUE);
    lists.push(needed.length);
    for (const literal of needed) lists.push(literal);
    return at;
  }
}
