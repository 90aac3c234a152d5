// The elementary steps. Each keeps every net's function, and the pins of every gate with several inputs.
import { controllingValue, InputError, inversion, isXor, NetKind } from "@atspeed/circuit";
import { deMorganKind } from "./gates.js";
import type { Network } from "./network.js";

/** Gates go by the names of their nets. */
export type Step =
  /** AND becomes NOR of the complements, NAND becomes OR, and the other way round. */
  | { readonly op: "de-morgan"; readonly gate: string }
  /** `copy` is the same gate on the same inputs, or its complement, and gives way to `gate`. */
  | { readonly op: "resubstitute"; readonly gate: string; readonly copy: string }
  /** Each sink of the gate gets a copy of its own. */
  | { readonly op: "substitute"; readonly gate: string };

export function applyStep(network: Network, step: Step): void {
  const gate = gateNamed(network, step.gate);
  if (step.op === "de-morgan") return applyDeMorgan(network, gate);
  if (step.op === "substitute") return copyPerSink(network, gate);
  if (step.op === "resubstitute") return replaceCopy(network, gate, gateNamed(network, step.copy));
  throw new InputError(`${JSON.stringify(step)} is not a step`, "Use de-morgan, resubstitute or substitute");
}

export function gateNamed(network: Network, name: string): number {
  const net = network.find(name);
  if (net !== undefined && network.nodes[net].inputs.length > 0) return net;
  throw new InputError(`no gate drives a net "${name}"`, "Name a gate by the net on its output");
}

/**
 * Gates with several inputs have the same key if they are copies, or complements, of each other: of one kind
 * but for an inverted output, and with the same inputs in any order, through any buffers and pairs of inverters.
 */
export function copyKey(network: Network, gate: number): string {
  const { kind, inputs } = network.nodes[gate];
  const origins = inputs.map((input) => network.origin(input)).map(({ net, inverted }) => 2 * net + inverted);
  return `${kind - inversion(kind)}:${origins.sort((a, b) => a - b).join()}`;
}

function applyDeMorgan(network: Network, gate: number): void {
  const node = network.nodes[gate];
  if (controllingValue(node.kind) < 0) {
    const remedy = isXor(node.kind) ? "Expand the XOR gates first" : "Name one of those";
    throw new InputError(`"${node.name}" is not an AND, NAND, OR or NOR gate`, remedy);
  }
  node.kind = deMorganKind(node.kind);
  node.inputs = node.inputs.map((input) => network.complement(input));
}

function copyPerSink(network: Network, gate: number): void {
  const { name, kind, inputs } = network.nodes[gate];
  let sinks = 0;
  network.reconnect(gate, () => (sinks++ === 0 ? gate : network.add(`${name}_${sinks}`, kind, [...inputs])));
}

function replaceCopy(network: Network, gate: number, copy: number): void {
  const [kept, dropped] = [network.nodes[gate], network.nodes[copy]];
  // Of two one-input gates, one may feed the other: only the very same input rules that out.
  const isCopy =
    kept.inputs.length > 1
      ? copyKey(network, gate) === copyKey(network, copy)
      : dropped.kind === kept.kind && network.inputsOf(copy).join() === network.inputsOf(gate).join();
  if (gate === copy || !isCopy) {
    const remedy = "Name two gates of one kind on the same inputs";
    throw new InputError(`"${dropped.name}" is not a copy of "${kept.name}"`, remedy);
  }
  if (dropped.kind === kept.kind) return network.merge(copy, gate);
  dropped.kind = NetKind.Not;
  dropped.inputs = [gate];
}
