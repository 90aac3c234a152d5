// What an SDC file says, in ns and in terms of a flat netlist.
import type { DesignObject } from "./tcl.js";

export interface Clock {
  readonly name: string;
  readonly period: number;
  /** When it rises, and when it falls. */
  readonly waveform: readonly [number, number];
  /** Where it starts. None for a virtual clock. */
  readonly nets: readonly number[];
  /** For a generated clock, the one that it is made from. */
  readonly master?: number;
  /** Its arrivals come through the clock tree. Otherwise `latency` stands for that. */
  isPropagated?: boolean;
  latency?: number;
  sourceLatency?: number;
  uncertainty?: number;
}

/** The time that the outside takes, after an edge for an input and before one for an output. */
export interface PortDelay {
  readonly clock?: number;
  /** 0 for the clock's rise, 1 for its fall. */
  readonly edge: number;
  readonly delay: number;
}

export interface TimingException {
  readonly kind: "false" | "multicycle" | "max-delay";
  /** Cycles, or ns. */
  readonly value: number;
  /** The cycles are those of the launching clock. */
  readonly countsLaunchCycles?: boolean;
  /** Which checks it changes. */
  readonly setup: boolean;
  readonly hold: boolean;
  readonly from?: readonly DesignObject[];
  readonly through: readonly (readonly DesignObject[])[];
  readonly to?: readonly DesignObject[];
}

/** Factors on the delays of cells and of wires. */
export interface Derate {
  cell: number;
  wire: number;
}

export class Constraints {
  readonly clocks: Clock[] = [];
  /** By the index of the port. */
  readonly inputDelays = new Map<number, PortDelay[]>();
  readonly outputDelays = new Map<number, PortDelay[]>();
  /** Clock groups are among them, as false paths between clocks. */
  readonly exceptions: TimingException[] = [];
  /** By net. */
  readonly cases = new Map<number, 0 | 1>();
  /** By `launch,capture`. It replaces the uncertainty of the capturing clock. */
  readonly uncertaintyBetween = new Map<string, number>();
  readonly derates: Readonly<Record<"earlyClock" | "lateClock" | "data", Derate>> = {
    earlyClock: { cell: 1, wire: 1 },
    lateClock: { cell: 1, wire: 1 },
    data: { cell: 1, wire: 1 },
  };
}
