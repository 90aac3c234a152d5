// Where a defect may be, and what it does to the signals behind it.
import { InputError, type Logic } from "@atspeed/circuit";
import type { Electrical } from "./electrical.js";
import { delayPerTransitionTime, openStretch } from "./equations.js";
import type { Slowdown } from "./slowdown.js";
import type { Technology } from "./technology.js";

/** A net's stem or, with `pin` or `endpoint`, its branch to that one. */
export interface Line {
  readonly net: number;
  readonly pin?: number;
  readonly endpoint?: number;
}

/** An open in a line, or a delay. A delay is in the net's gate or, with `pin` or `endpoint`, in that branch. */
export type DefectSite =
  | {
      readonly kind: "open";
      readonly net: number;
      readonly pin?: number;
      readonly endpoint?: number;
    }
  | {
      readonly kind: "delay";
      readonly net: number;
      readonly pin?: number;
      readonly endpoint?: number;
      readonly edge?: "rise" | "fall";
    };

/** `size` is an open's resistance in ohms, or the ns of added delay. */
export type Defect = DefectSite & { readonly size: number };

/** The largest sizes that we take for physical: a teraohm and a millisecond. */
export const LARGEST_DEFECT = { open: 1e12, delay: 1e6 } as const;

export interface Injection extends Slowdown {
  /** Those behind a slow wire. */
  readonly endpoints: readonly number[];
  /** The ns that an open adds to the transition time at the pins and endpoints. */
  readonly stretch: number;
}

/** What lies behind a line, and the ns by which each ohm in it stretches the transitions there. */
export function behindLine(
  circuit: Logic,
  { pinCapacitance, endpointCapacitance }: Electrical,
  { net, pin, endpoint }: Line,
): { pins: number[]; endpoints: number[]; stretchPerOhm: number } {
  const { fanout, fanoutStart } = circuit;
  const pins = pin === undefined ? [] : [pin];
  const endpoints = endpoint === undefined ? [] : [endpoint];
  if (pin === undefined && endpoint === undefined) {
    for (let at = fanoutStart[net]; at < fanoutStart[net + 1]; at++) pins.push(fanout[at]);
    while (endpoints.length < circuit.endpointsOn[net])
      endpoints.push(circuit.endpoints.indexOf(net, (endpoints.at(-1) ?? -1) + 1));
  }

  const ofPins = pins.reduce((sum, each) => sum + pinCapacitance[each], 0);
  const ofEndpoints = endpoints.reduce((sum, each) => sum + endpointCapacitance[each], 0);
  return { pins, endpoints, stretchPerOhm: openStretch(1, ofPins + ofEndpoints) };
}

export function inject(
  circuit: Logic,
  electrical: Electrical,
  technology: Technology,
  defect: Defect,
): Injection {
  checkDefect(circuit, defect);
  const { pins, endpoints, stretchPerOhm } = behindLine(circuit, electrical, defect);
  if (defect.kind === "open") {
    const stretch = stretchPerOhm * defect.size;
    const [rise, fall] = [true, false].map((rises) => stretch * delayPerTransitionTime(technology, rises));
    return { pins, endpoints, stretch, rise, fall, by: "input", swallows: true };
  }

  const rise = defect.edge === "fall" ? 0 : defect.size;
  const fall = defect.edge === "rise" ? 0 : defect.size;
  if (isBranch(defect)) return { pins, endpoints, stretch: 0, rise, fall, by: "input" };

  const first = circuit.faninStart[defect.net];
  const own = Array.from({ length: circuit.faninStart[defect.net + 1] - first }, (_, at) => first + at);
  return { pins: own, endpoints: [], stretch: 0, rise, fall, by: "output" };
}

function isBranch({ pin, endpoint }: Line): boolean {
  return pin !== undefined || endpoint !== undefined;
}

function checkDefect(circuit: Logic, defect: Defect): void {
  const { kind, net, pin, endpoint, size } = defect;
  if (!(size >= 0 && size <= LARGEST_DEFECT[kind])) {
    const [what, unit] = kind === "open" ? ["an open", "ohms"] : ["an added delay", "ns"];
    const remedy = `Give a size from 0 to ${LARGEST_DEFECT[kind].toExponential()} ${unit}`;
    throw new InputError(`${what} of ${size} ${unit} is outside its physical range`, remedy);
  }

  const isInGate = kind === "delay" && !isBranch(defect);
  if (!(Number.isInteger(net) && net >= (isInGate ? circuit.firstGate : 0) && net < circuit.netCount))
    throw new RangeError(`${net} is not a ${isInGate ? "gate" : "net"} of the circuit`);
  if (pin !== undefined && circuit.fanin[pin] !== net)
    throw new RangeError(`pin ${pin} does not read net ${net}`);
  if (endpoint !== undefined && circuit.endpoints[endpoint] !== net)
    throw new RangeError(`endpoint ${endpoint} does not read net ${net}`);
}
