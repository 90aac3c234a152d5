import type { Circuit } from "@atspeed/circuit";
import type { Request } from "../faults/model.js";
import { levelsOf } from "../job/options.js";

/** The user's constraints on the inputs of a circuit. One on a reset or scan enable binds the tests that could set it. */
export function controlConstraints({ options, mode }: Request, circuit: Circuit): Map<string, 0 | 1> {
  const inputs = new Set(circuit.netNames.slice(0, circuit.inputCount));
  const all = [...(mode.constraints ?? []), ...(levelsOf("constraints", options.constraints) ?? [])];
  return new Map(all.filter(([name]) => inputs.has(name)));
}
