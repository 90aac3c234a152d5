// A goal is a segment with the direction at the start of the path: `2 * segment + 1` for rising.
import type { PathFault } from "@atspeed/circuit";
import { minimumFlow } from "../graph/min-flow.js";
import type { CircuitSegments } from "./circuit-segments.js";

export const Goal = { None: 0, Open: 1, Covered: 2, Untestable: 3 } as const;

/** Per goal, its state: all open. */
export function openGoals({ isSegment }: CircuitSegments): Uint8Array {
  return new Uint8Array(2 * isSegment.length).map((_, goal) =>
    isSegment[goal >> 1] ? Goal.Open : Goal.None,
  );
}

export function goalsOf(segments: CircuitSegments, fault: PathFault): number[] {
  return segments.on(fault).map((segment) => 2 * segment + Number(fault.rising));
}

/**
 * The most goals in one state of which no fault can meet two without crossing an untestable segment. So
 * many testable faults at least are needed to meet them all.
 */
export function independentGoals(segments: CircuitSegments, goals: Uint8Array, state: number): number[] {
  return [0, 1].flatMap((rising) => {
    const required = segments.isSegment.map((_, arc) => Number(goals[2 * arc + rising] === state));
    const weights = Float64Array.from(required, (_, arc) =>
      goals[2 * arc + rising] === Goal.Untestable ? -Infinity : 0,
    );
    return minimumFlow(segments, required, weights).independent.map((arc) => 2 * arc + rising);
  });
}
