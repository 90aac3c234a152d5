// Pushes every inversion back to the sources. A gate whose value is needed in both polarities is made twice,
// so the result has at most twice the gates, and an inverter per source.
import {
  type Circuit,
  controllingValue,
  InputError,
  inversion,
  mixesDirections,
  NetKind,
} from "@atspeed/circuit";
import { PathCorrespondence } from "./correspondence.js";
import { inputsOf, isJunction } from "./gates.js";
import { Network } from "./network.js";
import type { Step } from "./steps.js";

export interface RestrictedNetwork {
  readonly circuit: Circuit;
  /** From the original to `circuit`. */
  readonly paths: PathCorrespondence;
  /** For `applySteps` on `circuit`. They give back the original's gates, up to where inverters and buffers stand. */
  readonly stepsBack: readonly Step[];
}

/** At `2 * net`, 1 if the net's value is needed; at `2 * net + 1`, if its complement is. */
function neededPolarities(circuit: Circuit): Uint8Array {
  const { fanin, pinGate, kind } = circuit;
  const needed = new Uint8Array(2 * circuit.netCount);
  for (const net of circuit.endpoints) needed[2 * net] = 1;
  for (let pin = fanin.length - 1; pin >= 0; pin--) {
    const gate = pinGate[pin];
    for (const inverted of [0, 1])
      needed[2 * fanin[pin] + (inverted ^ inversion(kind[gate]))] |= needed[2 * gate + inverted];
  }
  return needed;
}

/** The same paths through AND and OR gates alone, with inverters only on sources. Expand XOR gates first. */
export function toRgn(original: Circuit): RestrictedNetwork {
  const { netCount, firstGate, kind, netNames } = original;
  const network = new Network(original);
  const needed = neededPolarities(original);
  /** Indexed like `needed`: the new net with that value. */
  const made = new Int32Array(2 * netCount);
  const stepsBack: Step[] = [];

  const makeGate = (gate: number, inverted: number): number => {
    const isDual = inverted ^ inversion(kind[gate]);
    const inputs = Array.from(inputsOf(original, gate), (input) => made[2 * input + isDual]);
    if (!isJunction(original, gate)) return inputs[0];
    const newKind = controllingValue(kind[gate]) ^ isDual ? NetKind.Or : NetKind.And;
    const net = inverted ? network.add(`${netNames[gate]}_n`, newKind, inputs) : gate;
    Object.assign(network.nodes[net], { kind: newKind, inputs });
    if (isDual) stepsBack.push({ op: "de-morgan", gate: network.nodes[net].name });
    return net;
  };

  for (let net = 0; net < netCount; net++) {
    const polarities = [0, 1].filter((inverted) => needed[2 * net + inverted]);
    if (polarities.length > 0 && mixesDirections(original, net))
      throw new InputError(`"${netNames[net]}" is an XOR gate`, "Expand the XOR gates first");
    for (const inverted of polarities) {
      if (net >= firstGate) made[2 * net + inverted] = makeGate(net, inverted);
      else made[2 * net + inverted] = inverted ? network.complement(net) : net;
    }
    if (polarities.length === 2 && isJunction(original, net))
      stepsBack.push({
        op: "resubstitute",
        gate: netNames[net],
        copy: network.nodes[made[2 * net + 1]].name,
      });
  }
  original.endpoints.forEach((net, endpoint) => (network.endpoints[endpoint] = made[2 * net]));
  const circuit = network.build();
  return { circuit, paths: new PathCorrespondence(original, circuit), stepsBack };
}
