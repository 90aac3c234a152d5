import type { ByEdge, TimingTable } from "./timing.js";

/** The energy that a cell takes inside itself when one of its pins changes. Charging the load is not part of it. */
export interface PinEnergy {
  readonly pin: number;
  /** For an output, the input that made it change, where the library names one. */
  readonly from?: number;
  /** In pJ, from the transition time at the input (ns) and the output's load (pF). */
  readonly energy: ByEdge<TimingTable | undefined>;
}

export interface CellPower {
  /** In V, if the library states it. */
  readonly supplyVoltage?: number;
  /** The share of a full swing that the library's transition times measure: 0.6 for 20% to 80%. */
  readonly slewShare: number;
  /** A pin has one for each input and each state of the other pins that the library tells apart. */
  readonly energies: readonly PinEnergy[];
}
