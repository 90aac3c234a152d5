import { InputError, NetKind } from "@atspeed/circuit";
import type { Multiplier } from "./multiplier.js";

/** The area of a library's smallest cell that is this gate, if it has one. */
export type GateArea = (kind: NetKind, inputs: number) => number | undefined;

/**
 * The cell area with each gate mapped by itself: to its own cell or, if there is none, to two others.
 * @deprecated Flatten the module of `addMultiplierCells`, whose area is that of the netlist that is written.
 */
export function multiplierArea({ and, xor, labels }: Multiplier, gateArea: GateArea): number {
  const cell = (kind: NetKind, inputs: number): number => gateArea(kind, inputs) ?? Infinity;
  const gate = (kind: NetKind, inverse: NetKind, inputs: number): number =>
    gateArea(kind, inputs) ?? cell(inverse, inputs) + cell(NetKind.Not, 1);
  const and2 = gate(NetKind.And, NetKind.Nand, 2);
  const and3 = gate(NetKind.And, NetKind.Nand, 3);
  const xor2 = gate(NetKind.Xor, NetKind.Xnor, 2);
  if (and2 === Infinity || xor2 === Infinity) {
    const missing = and2 === Infinity ? "AND or NAND" : "XOR or XNOR";
    throw new InputError(
      `the library has no two-input ${missing} cell with an area`,
      "Give a library that has one, and an inverter",
    );
  }
  const controlledAnd = and3 === Infinity ? 2 * and2 : and3;
  return and * (labels ? controlledAnd : and2) + xor * xor2;
}
