import type { Formula } from "../logic/formula.js";
import type { CellTiming } from "../liberty/tables.js";

/** A leaf of the hierarchy. Its formulas number their inputs as in `pins`; `pins.length` is its state. */
export interface Cell {
  readonly name: string;
  /** A primitive is part of the language. Only those and generic cells have an order of pins that netlists rely on. */
  readonly origin: "primitive" | "generic" | "library" | "box";
  /** Without power pins. */
  readonly pins: readonly string[];
  readonly powerPins?: readonly string[];
  readonly outputs: readonly CellOutput[];
  readonly flipFlop?: FlipFlop;
  readonly latch?: { readonly data: Formula; readonly enable: Formula };
  readonly clockGate?: ClockGate;
  readonly area?: number;
  readonly timing?: CellTiming;
}

export interface CellOutput {
  readonly pin: number;
  /** Absent when the value is unknown. */
  readonly formula?: Formula;
  /** When the output floats. Such an output may share its net with others. */
  readonly floats?: Formula;
}

export interface FlipFlop {
  readonly next: Formula;
  /** It captures when this rises. Absent for a flip-flop with no clock pin. */
  readonly clock?: Formula;
  /** Whether an asynchronous set, clear or load is active. */
  readonly reset: Formula;
  readonly scan?: { readonly enablePin: number; readonly shiftsAt: 0 | 1; readonly inPin: number };
}

export interface ClockGate {
  readonly clockPin: number;
  readonly testPin?: number;
  readonly enable: Formula;
  /** It samples its enable for the falling edge. */
  readonly falling: boolean;
}

/** Whether the cell's outputs are functions of its inputs alone, as far as they are known. */
export function isCombinational(cell: Cell): boolean {
  return !cell.flipFlop && !cell.latch && !cell.clockGate && cell.origin !== "box";
}

/** The level of a supply, if the name is a usual one for a supply. */
export function supplyLevel(name: string): 0 | 1 | undefined {
  if (/^([adv]?gnd|[ad]?vss[a-z]?|vnb|vpw|vbn)\d*$/i.test(name)) return 0;
  return /^([ad]?vdd[a-z]?|vcc[a-z]?|(ka|v)pwr|vpb|vnw|vbp)\d*$/i.test(name) ? 1 : undefined;
}
