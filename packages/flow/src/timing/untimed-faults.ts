import { type Circuit, unitDelays } from "@atspeed/circuit";
import { lineFaultOf } from "@atspeed/fault-sim";
import { PathLengths, withoutExcepted } from "@atspeed/pathsets";
import type { Request } from "../faults/model.js";

/**
 * Returns the function that tells the transition faults on which no search is worth its time: one site is enough to
 * except each path through them.
 */
export function onUntimedPathsOnly(
  { chip: { timing }, vectors }: Request,
  circuit: Circuit,
): (fault: number) => boolean {
  if (!timing?.untimed.length || vectors === 1) return () => false;
  const delays = withoutExcepted(circuit, unitDelays(circuit), timing.untimed);
  const { arrival, remaining } = new PathLengths(circuit, delays);

  return (fault) => {
    const { net, pin, endpoint } = lineFaultOf(circuit, fault);
    let onward = remaining.rise[net];
    if (pin !== undefined) onward = delays.pins.rise[pin] + remaining.rise[circuit.pinGate[pin]];
    if (endpoint !== undefined) onward = delays.endpoints.rise[endpoint];
    return arrival.rise[net] + onward === -Infinity;
  };
}
