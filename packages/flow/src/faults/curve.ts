import type { LineGrade } from "@atspeed/fault-sim";

export type Curve = { pairs: number; coverage: number }[];

/** For each fault of a list, the first pair that detects it, or -1. */
export type FirstDetections = Pick<LineGrade, "firstPair" | "pairsGraded">;

const CURVE_POINTS = 100;

/** Fault coverage after the first so many pairs. The points crowd at the start, where it climbs fastest. */
export function curveOf(newFaultsByPair: readonly number[], faults: number): Curve {
  let sum = 0;
  const detected = [0, ...newFaultsByPair.map((count) => (sum += count))];
  const counts = Array.from({ length: CURVE_POINTS }, (_, at) =>
    Math.ceil(newFaultsByPair.length * ((at + 1) / CURVE_POINTS) ** 2),
  );
  return [...new Set(counts)].map((pairs) => ({
    pairs,
    coverage: faults > 0 ? detected[pairs] / faults : 1,
  }));
}

export function curveOfGrade({ firstPair, pairsGraded }: FirstDetections): Curve {
  const newFaults = new Array<number>(pairsGraded).fill(0);
  for (let at = 0; at < firstPair.length; at++) if (firstPair[at] >= 0) newFaults[firstPair[at]]++;
  return curveOf(newFaults, firstPair.length);
}
