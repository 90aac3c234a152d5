import type { Logic } from "@atspeed/circuit";
import { EITHER } from "../conditions.js";
import type { Segment } from "../longest/anchors.js";

/**
 * A place to test along its longest path: `3 * site + ending`. Sites number the nets, the pins, then the endpoints. With
 * an ending of 0 or 1, the site's net must change to that value.
 */
export type Goal = number;

export const siteOf = (goal: Goal): number => Math.floor(goal / 3);
export const endingOf = (goal: Goal): number => goal % 3;

/** Every gate, and then every endpoint. */
export function gateGoals({ netCount, firstGate, fanin, endpoints }: Logic): Int32Array {
  const gateCount = netCount - firstGate;
  const site = (at: number): number =>
    at < gateCount ? firstGate + at : netCount + fanin.length + at - gateCount;
  return Int32Array.from({ length: gateCount + endpoints.length }, (_, at) => 3 * site(at) + EITHER);
}

/** For a transition fault as `lineFaultId` numbers it. */
export function goalOfLineFault(fault: number): Goal {
  return 3 * (fault >> 1) + 1 - (fault & 1);
}

export function segmentOf({ netCount, fanin, endpoints }: Logic, goal: Goal): Segment {
  const site = siteOf(goal);
  const [pin, endpoint] = [site - netCount, site - netCount - fanin.length];
  const direction = endingOf(goal) === EITHER ? {} : { rising: endingOf(goal) === 1, switches: true };

  if (pin < 0) return { net: site, ...direction };
  return endpoint < 0
    ? { net: fanin[pin], pins: [pin], ...direction }
    : { net: endpoints[endpoint], endpoint, ...direction };
}
