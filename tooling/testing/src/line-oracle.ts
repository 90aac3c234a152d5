import type { Circuit, Pair } from "@atspeed/circuit";
import { gateOutput, pinsOf, settle } from "./settle.js";

/** Whether a pair detects a line fault, by simulating the whole faulty circuit. Faults are numbered as in `LineLanes`. */
export function detectsLineFault(
  circuit: Circuit,
  pair: Pair,
  fault: number,
  model: "transition" | "stuck-at",
  observed: Uint8Array,
): boolean {
  const { netCount, kind, fanin, endpoints } = circuit;
  const [site, stuck] = [fault >> 1, fault & 1];
  const siteNets = [...kind.keys(), ...fanin, ...endpoints];
  if (model === "transition" && settle(circuit, pair.v1)[siteNets[site]] !== stuck) return false;
  const good = settle(circuit, pair.v2);
  const bad = good.slice();
  const read = (at: number): number => (at === site ? stuck : bad[siteNets[at]]);
  for (let net = 0; net < netCount; net++) {
    if (net >= circuit.firstGate) {
      const inputs = pinsOf(circuit, net).map((pin) => read(netCount + pin));
      bad[net] = gateOutput(kind[net], inputs);
    }
    bad[net] = read(net);
  }
  return endpoints.some(
    (net, at) => observed[at] && `${good[net]}${read(netCount + fanin.length + at)}`.match(/01|10/),
  );
}
