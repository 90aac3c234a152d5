// Three-valued gates from their truth tables, so that the oracles borrow only the circuit's layout.
import { type Circuit, NetKind, X } from "@atspeed/circuit";

const { Zero, One, Unknown, And, Nand, Or, Nor, Xnor, Not } = NetKind;

export function pinsOf(circuit: Circuit, gate: number): number[] {
  const first = circuit.faninStart[gate];
  return Array.from({ length: circuit.faninStart[gate + 1] - first }, (_, index) => first + index);
}

/** The value with which one input decides the gate's output, if there is one. */
export function decidingValue(kind: number): number | undefined {
  if (kind === And || kind === Nand) return 0;
  return kind === Or || kind === Nor ? 1 : undefined;
}

export function gateOutput(kind: number, inputs: readonly number[]): number {
  if (kind === Zero || kind === One) return Number(kind === One);
  const inverts = Number(kind === Nand || kind === Nor || kind === Xnor || kind === Not);
  const deciding = decidingValue(kind);

  if (deciding !== undefined && inputs.includes(deciding)) return deciding ^ inverts;
  if (kind === Unknown || inputs.includes(X)) return X;
  return (deciding === undefined ? inputs.reduce((a, b) => a ^ b) : 1 - deciding) ^ inverts;
}

/** The value of every net under a vector. */
export function settle(circuit: Circuit, vector: Uint8Array): Uint8Array {
  const { netCount, sourceCount, kind, fanin } = circuit;
  const values = new Uint8Array(netCount);
  values.set(vector);
  for (let net = sourceCount; net < netCount; net++) {
    const inputs = pinsOf(circuit, net).map((pin) => values[fanin[pin]]);
    values[net] = gateOutput(kind[net], inputs);
  }
  return values;
}
