import { type Circuit, type Logic, oneOf, sinkCount } from "@atspeed/circuit";

export type LineModel = "transition" | "stuck-at";

/** `lines`: every stem, and every branch of a net with several sinks. `pins`: every cell pin and port. */
export type Sites = "lines" | "pins";

/** Where a line fault sits: on a net's stem, or on its branch to a pin or to an endpoint. */
export interface LineFault {
  readonly net: number;
  readonly pin?: number;
  readonly endpoint?: number;
  /** The value at which it is stuck, or that it is slow to leave: 0 is slow to rise. */
  readonly value: 0 | 1;
}

/** Lists of faults hold one number each: twice the site (the nets, then the pins, then the endpoints) plus the value. */
export function lineFaultId({ netCount, fanin }: Logic, { net, pin, endpoint, value }: LineFault): number {
  const site =
    pin !== undefined ? netCount + pin : endpoint !== undefined ? netCount + fanin.length + endpoint : net;
  return 2 * site + value;
}

export function lineFaultOf({ netCount, fanin, endpoints }: Logic, id: number): LineFault {
  const value = id & 1 ? 1 : 0;
  const pin = (id >> 1) - netCount;
  const endpoint = pin - fanin.length;
  if (pin < 0) return { net: id >> 1, value };
  return endpoint < 0 ? { net: fanin[pin], pin, value } : { net: endpoints[endpoint], endpoint, value };
}

/** Both faults of every site, uncollapsed. The default sites are pins for a cell netlist, else lines. */
export function lineFaults(circuit: Circuit, sites: Sites = circuit.cells ? "pins" : "lines"): Int32Array {
  const { netCount, sourceCount, firstGate, fanin, pinGate, endpoints, cells } = circuit;
  oneOf("sites", sites, ["lines", "pins"]);
  const inCell = (net: number): boolean => cells !== undefined && cells.netInstance[net] >= 0;
  const hasPorts = new Uint8Array(cells?.instanceNames.length ?? 0);
  cells?.netPort.forEach((port, net) => port >= 0 && (hasPorts[cells.netInstance[net]] = 1));
  const isExpanded = (net: number): boolean => inCell(net) && hasPorts[cells!.netInstance[net]] === 1;
  const counts = (site: number): boolean => {
    const pin = site - netCount;
    const endpoint = pin - fanin.length;
    if (sites === "lines")
      return pin < 0 || sinkCount(circuit, endpoint < 0 ? fanin[pin] : endpoints[endpoint]) > 1;
    if (endpoint >= 0) return true;
    if (pin >= 0) return !isExpanded(pinGate[pin]) || cells!.pinPort[pin] >= 0;
    return isExpanded(site) ? cells!.netPort[site] >= 0 : site < sourceCount || site >= firstGate;
  };
  const faults = new Int32Array(2 * (netCount + fanin.length + endpoints.length));
  let count = 0;
  for (let site = 0; 2 * site < faults.length; site++) {
    if (!counts(site)) continue;
    faults[count++] = 2 * site;
    faults[count++] = 2 * site + 1;
  }
  return faults.slice(0, count);
}

/** The list, or a `RangeError` unless it holds distinct faults of this circuit. */
export function checkedLineFaults({ netCount, fanin, endpoints }: Logic, faults: Int32Array): Int32Array {
  if (!ArrayBuffer.isView(faults))
    throw new RangeError("faults must be an Int32Array of what lineFaultId gives");
  const times = new Uint8Array(2 * (netCount + fanin.length + endpoints.length));
  for (let at = 0; at < faults.length; at++) {
    if (times[faults[at]]++ !== 0)
      throw new RangeError(`fault ${faults[at]} is listed twice, or is not of this circuit`);
  }
  return faults;
}
