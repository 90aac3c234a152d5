import { controllingValue, inversion, type Logic, NetKind } from "@atspeed/circuit";
import { FALSE, not, type Solver, TRUE } from "@atspeed/sat";
import { inputsOf } from "./gates.js";

/** Fills in the literal of each net of a cone. `free` gives those of the sources and of the unknown nets. */
export function encode(
  solver: Solver,
  circuit: Logic,
  cone: Int32Array,
  free: (net: number) => number,
  literals = new Int32Array(circuit.netCount),
): Int32Array {
  for (const net of cone) {
    const kind = circuit.kind[net];
    if (kind === NetKind.Zero || kind === NetKind.One) literals[net] = kind === NetKind.One ? TRUE : FALSE;
    else if (net < circuit.firstGate) literals[net] = free(net);
    else {
      const output = combine(
        solver,
        kind,
        inputsOf(circuit, net).map((input) => literals[input]),
      );
      literals[net] = inversion(kind) ? not(output) : output;
    }
  }
  return literals;
}

function combine(solver: Solver, kind: number, inputs: Int32Array): number {
  const controlling = controllingValue(kind);
  if (controlling < 0) return inputs.reduce((sum, input) => solver.xor(sum, input));
  return controlling === 0 ? solver.and(inputs) : solver.or(inputs);
}
