// Finds two paths between the same nets of which one inverts and the other does not. The search visits each net at
// most once for each parity, so no path is listed.
import { inversion, type Logic, mixesDirections } from "@atspeed/circuit";

/** Follows the paths from one net at a time, by their inversion parity. An XOR gate gives both. */
export class ParitySearch {
  /** States are `2 * net + parity`. Per state, the one from which it was reached, or -1. */
  readonly #before: Int32Array;
  #reached: number[] = [];

  constructor(
    private readonly circuit: Logic,
    private readonly isLive: Uint8Array,
  ) {
    this.#before = new Int32Array(2 * circuit.netCount).fill(-1);
  }

  /** The first net found to have paths of both parities from `start`. With `toEnd`, the search goes on past it. */
  from(start: number, toEnd: boolean): number | undefined {
    const { circuit, isLive } = this;
    const { fanoutStart, fanout, pinGate, kind } = circuit;
    const before = this.#before;
    for (const state of this.#reached) before[state] = -1;
    this.#reached = [2 * start];
    before[2 * start] = 2 * start;
    let first: number | undefined;
    const reach = (state: number, from: number): void => {
      if (before[state] >= 0) return;
      before[state] = from;
      this.#reached.push(state);
      if (before[state ^ 1] >= 0) first ??= state >> 1;
    };
    for (const state of this.#reached) {
      if (first !== undefined && !toEnd) break;
      for (let at = fanoutStart[state >> 1]; at < fanoutStart[(state >> 1) + 1]; at++) {
        const gate = pinGate[fanout[at]];
        if (!isLive[gate]) continue;
        const next = 2 * gate + ((state & 1) ^ inversion(kind[gate]));
        reach(next, state);
        if (mixesDirections(circuit, gate)) reach(next ^ 1, state);
      }
    }
    return first;
  }

  /** Of the last search. */
  get statesReached(): number {
    return this.#reached.length;
  }

  /** The nets that the last search reached with both parities. */
  withBoth(): number[] {
    return this.#reached.filter((state) => state % 2 === 1 && this.#before[state - 1] >= 0).map((state) => state >> 1);
  }

  /** The nets of a path of that parity, from the start of the last search. */
  path(net: number, parity: 0 | 1): number[] {
    const states = [2 * net + parity];
    for (let state = states[0]; this.#before[state] !== state;) states.push((state = this.#before[state]));
    return states.reverse().map((state) => state >> 1);
  }
}
