import { FREE, type Logic } from "@atspeed/circuit";
import { lineFaultOf } from "@atspeed/fault-sim";
import type { Setting } from "../setting.js";

/** How a net bears on some faults. Each use includes those before it. */
export const Use = { None: 0, UnderV1: 1, UnderV2: 2, Affected: 3 } as const;

/** All that the tests of some faults depend on. */
interface Reach {
  /** In ascending order. */
  readonly nets: Int32Array;
  /** Per net of the whole circuit, a `Use`. */
  readonly use: Uint8Array;
}

/** The gates that the faults can affect, their cones under v2, and the cones that launch those. */
export function reachOf({ circuit, rules }: Setting, faults: Int32Array): Reach {
  const { sourceCount, faninStart, fanin, fanoutStart, fanout, pinGate } = circuit;
  const use = new Uint8Array(circuit.netCount);
  const found: number[] = [];
  const need = (net: number, how: number): void => {
    if (use[net] !== Use.None) return;
    use[net] = how;
    found.push(net);
  };
  const needCones = (from: number, how: number): void => {
    for (let at = from; at < found.length; at++) {
      for (let pin = faninStart[found[at]]; pin < faninStart[found[at] + 1]; pin++) need(fanin[pin], how);
    }
  };

  const onEndpoints: number[] = [];
  for (const fault of faults) {
    const { net, pin, endpoint } = lineFaultOf(circuit, fault);
    if (endpoint !== undefined) onEndpoints.push(net);
    else need(pin === undefined ? net : pinGate[pin], Use.Affected);
  }
  for (let at = 0; at < found.length; at++) {
    for (let sink = fanoutStart[found[at]]; sink < fanoutStart[found[at] + 1]; sink++)
      need(pinGate[fanout[sink]], Use.Affected);
  }
  for (const net of onEndpoints) need(net, Use.UnderV2);
  needCones(0, Use.UnderV2);
  const underV2 = found.length;
  for (let at = 0; at < underV2; at++) {
    const origin = found[at] < sourceCount ? rules.origin[found[at]] : FREE;
    if (origin !== FREE) need(origin >> 1, Use.UnderV1);
  }
  needCones(underV2, Use.UnderV1);
  return { nets: Int32Array.from(found).sort(), use };
}

/** The first of the nets, which are in ascending order. */
export function sourcesAmong({ sourceCount }: Logic, nets: Int32Array): Int32Array {
  const end = nets.findIndex((net) => net >= sourceCount);
  return nets.slice(0, end < 0 ? nets.length : end);
}
