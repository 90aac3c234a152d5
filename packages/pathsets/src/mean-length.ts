import type { Delays, Logic } from "@atspeed/circuit";
import type { Diagram } from "./diagram.js";
import { addAfter, variableDelays } from "./variable-delays.js";

/** Partial paths with the same skew (rising less falling length), and their mean lengths. */
interface Group {
  /** The logarithm of their number, which may pass 10^308. */
  readonly logCount: number;
  readonly rise: number;
  readonly fall: number;
}

/**
 * After an XOR a length is the greater of two sums, so means add up only among paths that agree on
 * which is greater: hence the groups. Past this many at a node, those of nearly equal skew are pooled,
 * which can lower the mean by at most that difference in skew.
 */
const MOST_GROUPS = 64;

export function meanLength(circuit: Logic, diagram: Diagram, delays: Delays): number {
  const delayOf = variableDelays(circuit, delays);
  const unit = [{ logCount: 0, rise: 0, fall: 0 }];
  const whole = diagram.fold<Group[]>([], unit, (variable, low, high) => {
    const delay = delayOf(variable);
    const extended = high.map((group) => ({ ...group }));
    for (const group of extended) addAfter(delay, group);
    return regroup([...low, ...extended]);
  });
  return whole.length > 0 ? whole.reduce(pool).rise : 0;
}

function regroup(groups: Group[]): Group[] {
  const exact = poolBy(groups, (skew) => skew);
  if (exact.length <= MOST_GROUPS) return exact;
  const skews = exact.map(({ rise, fall }) => rise - fall).filter(Number.isFinite);
  const width = (2 * (Math.max(...skews) - Math.min(...skews))) / MOST_GROUPS;
  return poolBy(exact, (skew) => Math.round(skew / width));
}

function poolBy(groups: Group[], keyOf: (skew: number) => number): Group[] {
  const pooled = new Map<number, Group>();
  for (const group of groups) {
    const key = keyOf(group.rise - group.fall);
    const present = pooled.get(key);
    pooled.set(key, present ? pool(present, group) : group);
  }
  return [...pooled.values()];
}

function pool(a: Group, b: Group): Group {
  if (a.logCount < b.logCount) return pool(b, a);
  const ratio = Math.exp(b.logCount - a.logCount);
  const mean = (x: number, y: number): number => (x === y ? x : (x + ratio * y) / (1 + ratio));
  return { logCount: a.logCount + Math.log1p(ratio), rise: mean(a.rise, b.rise), fall: mean(a.fall, b.fall) };
}
