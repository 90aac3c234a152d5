import { type Circuit, controllingValue, evaluate, inversion, type Pair, X } from "@atspeed/circuit";

/** Whether a pair detects a line fault, by simulating the whole faulty circuit. Faults are numbered as in `LineLanes`. */
export function detectsLineFault(
  circuit: Circuit,
  pair: Pair,
  fault: number,
  model: "transition" | "stuck-at",
  observed: Uint8Array,
): boolean {
  const { netCount, kind, faninStart, fanin, endpoints } = circuit;
  const [site, stuck] = [fault >> 1, fault & 1];
  const siteNets = [...kind.keys(), ...fanin, ...endpoints];
  if (model === "transition" && evaluate(circuit, pair.v1)[siteNets[site]] !== stuck) return false;
  const good = evaluate(circuit, pair.v2);
  const bad = good.slice();
  const read = (at: number): number => (at === site ? stuck : bad[siteNets[at]]);
  for (let net = 0; net < netCount; net++) {
    if (net >= circuit.firstGate) {
      const inputs = [...fanin.keys()]
        .slice(faninStart[net], faninStart[net + 1])
        .map((pin) => read(netCount + pin));
      const controlling = controllingValue(kind[net]);
      const plain = controlling < 0 ? inputs.reduce((a, b) => a ^ b) : 1 - controlling;
      const value = inputs.includes(controlling) ? controlling : inputs.includes(X) ? X : plain;
      bad[net] = value === X ? X : value ^ inversion(kind[net]);
    }
    bad[net] = read(net);
  }
  return endpoints.some(
    (net, at) => observed[at] && `${good[net]}${read(netCount + fanin.length + at)}`.match(/01|10/),
  );
}
