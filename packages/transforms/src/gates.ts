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

/** Finds cones in time that follows their size, and not the circuit's. */
export class Cones {
  /** Per net, the last search that met it. */
  readonly #metBy: Int32Array;
  #searches = 0;

  constructor(private readonly circuit: Logic) {
    this.#metBy = new Int32Array(circuit.netCount);
  }

  /** The nets that one of the roots depends on, in ascending order. */
  of(roots: Iterable<number>): Int32Array {
    const search = ++this.#searches;
    const nets: number[] = [];
    const meet = (net: number): void => {
      if (this.#metBy[net] !== search) nets.push(net);
      this.#metBy[net] = search;
    };
    for (const root of roots) meet(root);
    for (const net of nets) inputsOf(this.circuit, net).forEach(meet);
    return Int32Array.from(nets).sort();
  }
}
