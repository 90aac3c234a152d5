import type { Delays, Logic, RiseFall } from "@atspeed/circuit";
import type { Diagram } from "./diagram.js";
import { addAfter, type VariableDelay, variableDelays } from "./variable-delays.js";

export interface LengthCount {
  readonly length: number;
  readonly count: bigint;
}

/** `counts[i]` partial paths are `first + i` steps long in their longer direction. Arrays are shared. */
interface Histogram {
  readonly first: number;
  readonly counts: readonly bigint[];
}

/** By skew, the rising length less the falling one: infinite until a path has crossed an XOR. */
type Histograms = Map<number, Histogram>;

export function countByLength(circuit: Logic, diagram: Diagram, delays: Delays, step: number): LengthCount[] {
  if (!(step > 0 && step < Infinity)) throw new RangeError(`the step must be a positive number, not ${step}`);
  const inSteps = ({ rise, fall }: RiseFall): RiseFall => ({
    rise: rise.map((delay) => Math.round(delay / step)),
    fall: fall.map((delay) => Math.round(delay / step)),
  });
  const delayOf = variableDelays(circuit, {
    sources: inSteps(delays.sources),
    pins: inSteps(delays.pins),
    endpoints: inSteps(delays.endpoints),
  });
  const unit: Histograms = new Map([[0, { first: 0, counts: [1n] }]]);
  const whole = diagram.fold<Histograms>(new Map(), unit, (variable, low, high) =>
    extend(new Map(low), high, delayOf(variable)),
  );
  const { first, counts } = whole.get(0) ?? { first: 0, counts: [] };
  return counts
    .map((count, at) => ({ length: (first + at) * step, count }))
    .filter(({ count }) => count > 0n);
}

function extend(into: Histograms, from: Histograms, delay: VariableDelay): Histograms {
  for (const [skew, { first, counts }] of from) {
    const span = { rise: Math.min(0, skew), fall: Math.min(0, -skew) };
    addAfter(delay, span);
    const { rise, fall } = span;
    const moved = { first: first + Math.max(rise, fall), counts };
    const present = into.get(rise - fall);
    into.set(rise - fall, present ? sum(present, moved) : moved);
  }
  return into;
}

function sum(a: Histogram, b: Histogram): Histogram {
  const first = Math.min(a.first, b.first);
  const end = Math.max(a.first + a.counts.length, b.first + b.counts.length);
  const counts = new Array<bigint>(end - first).fill(0n);
  a.counts.forEach((count, at) => (counts[a.first - first + at] = count));
  b.counts.forEach((count, at) => {
    if (count > 0n) counts[b.first - first + at] += count;
  });
  return { first, counts };
}
