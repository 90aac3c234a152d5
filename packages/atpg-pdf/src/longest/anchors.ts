import { END, type PathGraph, timeOf } from "./path-graph.js";

/** A part of a path. */
export interface Segment {
  /** Its first net. */
  readonly net: number;
  /** Consecutive pins that follow it. */
  readonly pins?: readonly number[];
  /** The endpoint at which it then stops, if it does. */
  readonly endpoint?: number;
  /** The direction on `net`. Default: either. */
  readonly rising?: boolean;
  /** @internal With a direction: `net` itself must change, which a non-robust test does not otherwise need. */
  readonly switches?: boolean;
}

/** A segment with a direction on each of its nets. A search grows it at both ends. */
export interface Anchor {
  readonly segment: Segment;
  /** One before each pin, and one after the last. */
  readonly states: readonly number[];
  /** The last of them, or `END` if the segment has its endpoint. */
  readonly tail: number;
  readonly delay: number;
  /** The longest path through it, if nothing were in the way. */
  readonly bound: number;
}

/** Where XORs give several ways between the same directions at the segment's ends, the longest stands for all. */
export function anchorsOf(graph: PathGraph, segment: Segment): Anchor[] {
  const { net, pins = [], endpoint, rising } = segment;
  const { circuit, delays } = graph;

  return (rising === undefined ? [0, 1] : [Number(rising)]).flatMap((first) => {
    let ways = [{ states: [2 * net + first], delay: 0 }];
    for (const pin of pins) {
      const gate = circuit.pinGate[pin];
      const longer = ways.flatMap(({ states, delay }) =>
        graph.valuesAcross(gate, states[states.length - 1] & 1).map((value) => ({
          states: [...states, 2 * gate + value],
          delay: delay + timeOf(delays.pins, pin, value),
        })),
      );
      longer.sort((a, b) => b.delay - a.delay);
      ways = [0, 1].flatMap((value) => longer.find(({ states }) => states.at(-1) === 2 * gate + value) ?? []);
    }

    return ways.map(({ states, delay: inside }) => {
      const last = states[states.length - 1];
      const delay = inside + (endpoint === undefined ? 0 : timeOf(delays.endpoints, endpoint, last & 1));
      const bound = graph.before(states[0]) + delay + (endpoint === undefined ? graph.after(last) : 0);
      return { segment, states, tail: endpoint === undefined ? last : END, delay, bound };
    });
  });
}
