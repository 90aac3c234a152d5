import { oneOf } from "./checks.js";
import type { Circuit, Logic } from "./circuit.js";

/** A route from a source to an endpoint. With no pins, the source is wired straight to the endpoint. */
export interface Path {
  readonly source: number;
  /** The gate pins that it enters, in order. */
  readonly pins: readonly number[];
  /** An index into `endpoints`. */
  readonly endpoint: number;
}

export interface PathFault extends Path {
  /** The direction of the transition at the source. */
  readonly rising: boolean;
}

export type Sensitization = "robust" | "non-robust";

/** The weakest kind of test that a choice accepts. It decides whether a fault is testable. Default `best`. */
export function weakestOf(sensitization?: Sensitization | "best"): Sensitization {
  return oneOf("sensitization", sensitization, ["best", "robust", "non-robust"]) === "robust"
    ? "robust"
    : "non-robust";
}

export interface RiseFall {
  readonly rise: Float64Array;
  readonly fall: Float64Array;
}

/** The terms of a path's length, each by the direction in which its net changes. */
export interface Delays {
  /** Per source: from the launch edge to its net. */
  readonly sources: RiseFall;
  /** Per pin: from the net that it reads to its gate's output, by the direction of that output. */
  readonly pins: RiseFall;
  /** Per endpoint: the wire to it and its setup time. */
  readonly endpoints: RiseFall;
}

/** Throws a `RangeError` for the delays of another circuit. */
export function checkDelays(circuit: Logic, delays: Delays): void {
  const sizes = {
    sources: circuit.sourceCount,
    pins: circuit.fanin.length,
    endpoints: circuit.endpoints.length,
  };
  for (const [name, size] of Object.entries(sizes)) {
    const { rise, fall } = delays[name as keyof Delays] ?? {};
    if (rise?.length !== size || fall?.length !== size)
      throw new RangeError(`the delays are not those of this circuit's ${size} ${name}`);
  }
}

/** One unit per gate. A cell that expands to several gates takes its unit once, at its input ports. */
export function unitDelays(circuit: Logic & Pick<Circuit, "cells">): Delays {
  const both = (delays: Float64Array): RiseFall => ({ rise: delays, fall: delays.slice() });
  const pins = new Float64Array(circuit.fanin.length).fill(1);
  const { cells } = circuit;
  if (cells) {
    const hasPorts = new Uint8Array(cells.instanceNames.length);
    const instanceOf = (pin: number): number => cells.netInstance[circuit.pinGate[pin]];
    for (let pin = 0; pin < pins.length; pin++) if (cells.pinPort[pin] >= 0) hasPorts[instanceOf(pin)] = 1;
    for (let pin = 0; pin < pins.length; pin++) {
      if (cells.pinPort[pin] < 0 && instanceOf(pin) >= 0 && hasPorts[instanceOf(pin)]) pins[pin] = 0;
    }
  }
  return {
    sources: both(new Float64Array(circuit.sourceCount)),
    pins: both(pins),
    endpoints: both(new Float64Array(circuit.endpoints.length)),
  };
}
