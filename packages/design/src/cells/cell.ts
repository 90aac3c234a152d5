import type { Formula } from "../logic/formula.js";
import type { CellPower } from "./power.js";
import type { CellTiming } from "./timing.js";

/**
 * A leaf of the hierarchy, and all that it does. Its formulas number their inputs as in `pins`, and go on through
 * `states`: input `pins.length + 1` is the second state. A formula that names an output pin reads that pin's net.
 */
export interface Cell {
  readonly name: string;
  /** A primitive is part of the language. Only those and generic cells have an order of pins that netlists rely on. */
  readonly origin: "primitive" | "generic" | "library" | "box";
  /** Without power pins. */
  readonly pins: readonly string[];
  /** Per bus, its pins, lowest first. They are named like `D[0]`. */
  readonly buses?: ReadonlyMap<string, readonly number[]>;
  readonly powerPins?: readonly string[];
  /** Its pins, buses and power pins in the order of a connection by position, if a model of the cell gives one. */
  readonly portOrder?: readonly string[];
  readonly outputs: readonly CellOutput[];
  /** The bits that it stores. A clock gate is a latch with an output that depends on the clock too. */
  readonly states: readonly State[];
  /** The pin that the library names as the one that opens this clock gate for test. */
  readonly testPin?: number;
  /** The library forbids tools to add it, or it is for a special use such as power gating. */
  readonly dontUse?: boolean;
  readonly area?: number;
  readonly timing?: CellTiming;
  /** A function, because these tables are large and are read only on demand. */
  readonly power?: () => CellPower;
}

export interface CellOutput {
  readonly pin: number;
  /** Absent when the value is unknown. */
  readonly formula?: Formula;
  /** When the output floats. Such an output may share its net with others. */
  readonly floats?: Formula;
  /** Of an output that is not strong. `flatten` resolves them, so that later steps need not. */
  readonly strengths?: Strengths;
}

export const Strength = { None: 0, Weak: 1, Pull: 2, Strong: 3 } as const;

/** With which an output drives 0, and 1. */
export type Strengths = readonly [number, number];

/** One stored bit. */
export interface State {
  /** A flip-flop takes `data` when `clock` rises. A latch follows `data` while `clock` is 1. */
  readonly kind: "flip-flop" | "latch";
  readonly data: Formula;
  /** Absent for a flip-flop with no clock pin. */
  readonly clock?: Formula;
  /** While one of these is 1, the state is 0 or 1, whatever the clock does. */
  readonly clear: Formula;
  readonly preset: Formula;
  /** The state while both are 1. Absent when that is unknown. */
  readonly whenBoth?: 0 | 1;
  /** For a scan cell: while `enablePin` is at `shiftsAt`, `data` is `inPin`, or the cell's state before this one. */
  readonly scan?: { readonly enablePin: number; readonly shiftsAt: 0 | 1; readonly inPin: number };
}

/** Cells by name, as a Liberty file gives them. */
export interface CellLibrary {
  readonly name: string;
  readonly cellNames: readonly string[];
  readonly cell: (name: string) => Cell | undefined;
}

/** Whether the cell's outputs are functions of its inputs alone, as far as they are known. */
export function isCombinational(cell: Cell): boolean {
  return cell.states.length === 0 && cell.origin !== "box";
}

/** The level of a supply, if the name is a usual one for a supply. */
export function supplyLevel(name: string): 0 | 1 | undefined {
  if (/^([adv]?gnd|[ad]?vss[a-z]?|vnb|vpw|vbn)\d*$/i.test(name)) return 0;
  return /^([ad]?vdd[a-z]?|vcc[a-z]?|(ka|v|lowlv)pwr|vpwrin|vpb|vnw|vbp)\d*$/i.test(name) ? 1 : undefined;
}
