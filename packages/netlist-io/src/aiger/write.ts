import { type Circuit, controllingValue, IntList, inversion, isXor, NetKind } from "@atspeed/circuit";
import { inputsWithUnknowns, type Warn, WrittenNames } from "../write/names.js";

export function writeAiger(circuit: Circuit, binary: boolean, warn: Warn): Uint8Array {
  const { inputCount, sourceCount, outputCount, kind, fanin, faninStart } = circuit;
  const names = new WrittenNames(circuit, { forbidden: /[\s\p{Cc}]/gu, sharesPorts: true }, warn);
  const inputs = inputsWithUnknowns(circuit, warn);
  const latches = Array.from({ length: sourceCount - inputCount }, (_, at) => inputCount + at);
  const literalOf = Int32Array.from(kind, (each) => (each === NetKind.One ? 1 : 0));
  let last = 0;
  for (const net of [...inputs, ...latches]) literalOf[net] = last += 2;

  /** Per AND gate: its literal, its larger operand, its smaller operand. */
  const ands = new IntList();
  const and = (a: number, b: number): number => {
    for (const literal of [(last += 2), Math.max(a, b), Math.min(a, b)]) ands.push(literal);
    return last;
  };
  const xor = (a: number, b: number): number => and(and(a, b) ^ 1, and(a ^ 1, b ^ 1) ^ 1);
  for (let gate = circuit.firstGate; gate < circuit.netCount; gate++) {
    const dual = controllingValue(kind[gate]) === 1 ? 1 : 0;
    const operands = fanin.slice(faninStart[gate], faninStart[gate + 1]).map((net) => literalOf[net] ^ dual);
    literalOf[gate] = operands.reduce(isXor(kind[gate]) ? xor : and) ^ dual ^ inversion(kind[gate]);
  }

  const endpoints = Array.from(circuit.endpoints, (net) => literalOf[net]);
  const head = [
    `${binary ? "aig" : "aag"} ${last / 2} ${inputs.length} ${latches.length} ${outputCount} ${ands.length / 3}`,
    ...(binary ? [] : inputs.map((net) => literalOf[net])),
    ...latches.map((net, at) => `${binary ? "" : `${literalOf[net]} `}${endpoints[outputCount + at]}`),
    ...endpoints.slice(0, outputCount),
  ];
  const deltas = new IntList();
  for (let at = 0; at < ands.length; at += 3) {
    const [literal, larger, smaller] = ands.items.subarray(at, at + 3);
    if (!binary) head.push(`${literal} ${larger} ${smaller}`);
    else {
      for (let delta of [literal - larger, larger - smaller]) {
        for (; delta > 127; delta >>>= 7) deltas.push((delta & 127) | 128);
        deltas.push(delta);
      }
    }
  }
  const symbols = [
    ...inputs.map((net, at) => `i${at} ${names.nets[net]}\n`),
    ...latches.map((net, at) => `l${at} ${names.nets[net]}\n`),
    ...names.outputs.map((name, at) => `o${at} ${name}\n`),
  ];
  const [before, after] = [`${head.join("\n")}\n`, symbols.join("")].map((text) =>
    new TextEncoder().encode(text),
  );
  const bytes = new Uint8Array(before.length + deltas.length + after.length);
  bytes.set(before);
  bytes.set(deltas.items.subarray(0, deltas.length), before.length);
  bytes.set(after, before.length + deltas.length);
  return bytes;
}
