import { controllingValue, inversion, type Logic, NetKind, pinCount } from "@atspeed/circuit";

export function inputsOf({ fanin, faninStart }: Logic, net: number): Int32Array {
  return fanin.subarray(faninStart[net], faninStart[net + 1]);
}

/** A gate with several inputs, where paths join. Every other gate is a buffer or an inverter, whatever its kind. */
export function isJunction(circuit: Logic, net: number): boolean {
  return pinCount(circuit, net) > 1;
}

/** The gate that gives the same output from complemented inputs. */
export function deMorganKind(kind: NetKind): NetKind {
  if (controllingValue(kind) === 0) return inversion(kind) ? NetKind.Or : NetKind.Nor;
  return inversion(kind) ? NetKind.And : NetKind.Nand;
}

/** Per net, 1 if one of the roots depends on it. */
export function coneOf(circuit: Logic, roots: Iterable<number>): Uint8Array {
  const { fanin, pinGate } = circuit;
  const inCone = new Uint8Array(circuit.netCount);
  for (const net of roots) inCone[net] = 1;
  for (let pin = fanin.length - 1; pin >= 0; pin--) inCone[fanin[pin]] |= inCone[pinGate[pin]];
  return inCone;
}
