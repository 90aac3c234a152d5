import type { Logic } from "@atspeed/circuit";
import { Zdd } from "@atspeed/dd";
import type { Diagram } from "./diagram.js";
import { hasOneInput, PathVariables } from "./variables.js";

export interface PathSites {
  readonly nets?: Iterable<number>;
  readonly pins?: Iterable<number>;
}

/** A fault must meet every condition that is given. */
export interface PathFilter {
  readonly sources?: Iterable<number>;
  readonly rising?: boolean;
  readonly endpoints?: Iterable<number>;
  /** It crosses at least one of these. */
  readonly through?: PathSites;
  /** It crosses none of these. */
  readonly avoiding?: PathSites;
}

export function buildFiltered(zdd: Zdd, circuit: Logic, diagram: Diagram, filter: PathFilter): number {
  const { firstPin, firstEndpoint } = new PathVariables(circuit);
  const sources = filter.sources && new Set(filter.sources);
  const endpoints = filter.endpoints && new Set(filter.endpoints);
  const avoided = crossing(circuit, filter.avoiding ?? {});
  const allowed = (variable: number): boolean => {
    if (avoided(variable)) return false;
    if (variable >= firstEndpoint) return endpoints?.has(variable - firstEndpoint) ?? true;
    if (variable >= firstPin) return true;
    return filter.rising !== ((variable & 1) === 0) && (sources?.has(variable >> 1) ?? true);
  };
  const keep = (test: (variable: number) => boolean): number =>
    diagram.fold(Zdd.EMPTY, Zdd.UNIT, (variable, low, high) =>
      test(variable) ? zdd.node(variable, low, high) : low,
    );
  if (!filter.through) return keep(allowed);
  const wanted = crossing(circuit, filter.through);
  const missing = keep((variable) => !wanted(variable));
  return zdd.difference(keep(allowed), missing);
}

/** A variable stands for its pin, the net that it reads, and the one-input gates before that. */
function crossing(circuit: Logic, sites: PathSites): (variable: number) => boolean {
  const variables = new PathVariables(circuit);
  const pins = new Set(sites.pins);
  const hit = new Uint8Array(circuit.netCount);
  for (const net of sites.nets ?? []) hit[net] = 1;
  for (let gate = circuit.firstGate; gate < circuit.netCount; gate++) {
    const pin = circuit.faninStart[gate];
    if (hasOneInput(circuit, gate) && (hit[circuit.fanin[pin]] || pins.has(pin))) hit[gate] = 1;
  }
  return (variable) => hit[variables.net(variable)] === 1 || pins.has(variable - variables.firstPin);
}
