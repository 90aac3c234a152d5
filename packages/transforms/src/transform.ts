// Rewrites that keep a circuit's path delay tests, after Yi and Lee, "Path Delay Test-Set Preservation of De Morgan
// and Re-Substitution Transformations". De Morgan's law moves inverters, and re-substitution merges copies of a gate.
// Neither changes which side inputs a path has or what they must do, so the same pairs test the corresponding paths.
import { type Circuit, controllingValue, InputError } from "@atspeed/circuit";
import { PathCorrespondence } from "./correspondence.js";
import { coneOf, inputsOf, isJunction } from "./gates.js";
import { Network } from "./network.js";
import { applyStep, copyKey, gateNamed, type Step } from "./steps.js";

export interface Transformed {
  /** Has the sources and endpoints of the original, in their order, so patterns carry over as they are. */
  readonly circuit: Circuit;
  readonly steps: readonly Step[];
  /** From the original to `circuit`. */
  readonly paths: PathCorrespondence;
}

export interface Selection {
  /** By the names of their nets. Default: every gate to which the transform applies. */
  readonly gates?: readonly string[];
}

/** Without any sharing a circuit has a gate per path, or nearly. */
export const MOST_UNSHARED_GATES = 1_000_000;

function finish(original: Circuit, network: Network, steps: readonly Step[]): Transformed {
  const circuit = network.build();
  return { circuit, steps, paths: new PathCorrespondence(original, circuit) };
}

export function applySteps(circuit: Circuit, steps: readonly Step[]): Transformed {
  const network = new Network(circuit);
  for (const step of steps) applyStep(network, step);
  return finish(circuit, network, steps);
}

/** Turns AND and NAND gates into NOR and OR gates of the complemented inputs, and the other way round. */
export function deMorgan(circuit: Circuit, { gates }: Selection = {}): Transformed {
  const isLive = coneOf(circuit, circuit.endpoints);
  const applies = (_: string, net: number): boolean =>
    isLive[net] === 1 && controllingValue(circuit.kind[net]) >= 0;
  const steps = (gates ?? circuit.netNames.filter(applies)).map((gate): Step => ({ op: "de-morgan", gate }));
  return applySteps(circuit, steps);
}

/** Replaces copies of a gate with fan-out from one of them. Gates that become copies thereby follow. */
export function resubstitute(circuit: Circuit, { gates }: Selection = {}): Transformed {
  const network = new Network(circuit);
  const chosen = gates?.map((name) => gateNamed(network, name));
  const keyOf = (net: number): string =>
    isJunction(circuit, net) ? copyKey(network, net) : `${circuit.kind[net]} of ${network.inputsOf(net)[0]}`;
  const kept = new Map(chosen?.map((net) => [keyOf(net), net]));
  const steps: Step[] = [];
  for (let net = circuit.firstGate; net < circuit.netCount; net++) {
    const key = keyOf(net);
    if (!chosen && !kept.has(key)) kept.set(key, net);
    const first = kept.get(key) ?? net;
    if (first === net) continue;
    steps.push({ op: "resubstitute", gate: circuit.netNames[first], copy: circuit.netNames[net] });
    applyStep(network, steps[steps.length - 1]);
  }
  return finish(circuit, network, steps);
}

/** The inverse of `resubstitute`: a copy of the gate for each sink. On a whole circuit, only sources still fan out. */
export function substitute(circuit: Circuit, { gates }: Selection = {}): Transformed {
  if (gates)
    return applySteps(
      circuit,
      gates.map((gate) => ({ op: "substitute", gate })),
    );
  const { netCount, firstGate, endpointsOn, netNames } = circuit;
  const copies = Float64Array.from(endpointsOn);
  const steps: Step[] = [];
  let total = 0;
  for (let gate = netCount - 1; gate >= firstGate; gate--) {
    for (const input of inputsOf(circuit, gate)) copies[input] += copies[gate];
    if (copies[gate] > 1) steps.push({ op: "substitute", gate: netNames[gate] });
    total += copies[gate];
  }
  if (total > MOST_UNSHARED_GATES)
    throw new InputError(
      `without sharing the circuit has over ${MOST_UNSHARED_GATES} gates`,
      "Name single gates",
    );

  // One walk from the endpoints does what the steps do, each of which would search for its gate's sinks.
  const network = new Network(circuit);
  const made = new Int32Array(netCount);
  const pending = [network.endpoints];
  for (let nets = pending.pop(); nets; nets = pending.pop()) {
    for (const [at, net] of nets.entries()) {
      if (net < firstGate) continue;
      const { name, kind } = network.nodes[net];
      if (made[net]++ > 0) nets[at] = network.add(`${name}_${made[net]}`, kind, [...inputsOf(circuit, net)]);
      pending.push(network.nodes[nets[at]].inputs);
    }
  }
  return finish(circuit, network, steps);
}
