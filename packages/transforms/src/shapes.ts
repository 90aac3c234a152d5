import { type Circuit, controllingValue, inversion, isXor, NetKind } from "@atspeed/circuit";
import { inputsOf, isJunction } from "./gates.js";

export interface CircuitShapes {
  /** Per net, twice its shape, plus one if inverted. */
  readonly nets: Int32Array;
  /** Per pin, a number that is the same for the pins of two like gates that play the same part. */
  readonly pins: Int32Array;
}

/**
 * Numbers nets, across circuits, by the tree that they unfold to, with OR written as AND between inverters and
 * inputs in any order. De Morgan and re-substitution change no shape. Nothing is simplified: AND(a, a) is not a.
 */
export class Shapes {
  readonly #numbers = new Map<string, number>();

  of(circuit: Circuit): CircuitShapes {
    const { kind, netNames, faninStart } = circuit;
    const nets = new Int32Array(circuit.netCount);
    const pins = new Int32Array(circuit.fanin.length);
    for (let net = 0; net < circuit.firstGate; net++) {
      const isConstant = kind[net] === NetKind.Zero || kind[net] === NetKind.One;
      nets[net] = isConstant
        ? this.#number("0") + kind[net] - NetKind.Zero
        : this.#number(`net ${netNames[net]}`);
    }
    for (let gate = circuit.firstGate; gate < circuit.netCount; gate++) {
      const inputs = inputsOf(circuit, gate).map((input) => nets[input]);
      if (!isJunction(circuit, gate)) {
        nets[gate] = inputs[0] ^ inversion(kind[gate]);
        continue;
      }
      const xor = isXor(kind[gate]);
      const inverted = xor
        ? inputs.reduce((sum, input) => sum ^ (input & 1), 0)
        : controllingValue(kind[gate]);
      const operands = inputs.map((input) => (xor ? input & ~1 : input ^ inverted));
      pins.set(operands, faninStart[gate]);
      nets[gate] =
        this.#number(`${xor ? "xor" : "and"} ${operands.sort().join()}`) ^ inverted ^ inversion(kind[gate]);
    }
    return { nets, pins };
  }

  #number(key: string): number {
    if (!this.#numbers.has(key)) this.#numbers.set(key, 2 * this.#numbers.size);
    return this.#numbers.get(key)!;
  }
}
