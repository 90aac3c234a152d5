import { type Circuit, CircuitBuilder, NetKind, type PathFault } from "@atspeed/circuit";
import { faultKey } from "@atspeed/testing";
import fc from "fast-check";

/** Gates in a row, each reading the one before it `width` times: width^gates paths. */
export function chain(gates: number, width: number): Circuit {
  const builder = new CircuitBuilder({ name: "chain" });
  builder.input("n0");
  for (let at = 1; at <= gates; at++) {
    builder.gate(width === 1 ? NetKind.Not : NetKind.Nand, `n${at}`, Array(width).fill(`n${at - 1}`));
  }
  builder.output(`n${gates}`);
  return builder.build();
}

export const keys = (faults: Iterable<PathFault>) => Array.from(faults, faultKey).sort();

export const netsOf = (circuit: Circuit, { source, pins }: PathFault) => [
  source,
  ...pins.map((pin) => circuit.pinGate[pin]),
];

export const forSeeds = (check: (seed: number) => void) =>
  fc.assert(fc.property(fc.nat(), check), { seed: 1 });
