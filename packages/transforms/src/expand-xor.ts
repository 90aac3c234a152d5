import { type Circuit, inversion, isXor, NetKind } from "@atspeed/circuit";
import { isJunction } from "./gates.js";
import { Network } from "./network.js";
import { gateNamed } from "./steps.js";
import type { Selection } from "./transform.js";

/**
 * Writes each XOR as ab' + a'b, a wide one as a balanced tree of those. This keeps the function but not the tests:
 * a path through an XOR becomes two, one of each parity.
 */
export function expandXor(circuit: Circuit, { gates }: Selection = {}): Circuit {
  const network = new Network(circuit);
  for (const gate of gates?.map((name) => gateNamed(network, name)) ?? circuit.kind.keys()) {
    const node = network.nodes[gate];
    if (!isXor(node.kind) || !isJunction(circuit, gate)) continue;
    const products = (a: number, b: number): number[] => [
      network.add(`${node.name}_a`, NetKind.And, [a, network.complement(b)]),
      network.add(`${node.name}_b`, NetKind.And, [network.complement(a), b]),
    ];
    const terms = [...node.inputs];
    while (terms.length > 2) {
      const [a, b] = terms.splice(0, 2);
      terms.push(network.add(`${node.name}_x`, NetKind.Or, products(a, b)));
    }
    node.inputs = products(terms[0], terms[1]);
    node.kind = inversion(node.kind) ? NetKind.Nor : NetKind.Or;
  }
  return network.build();
}
