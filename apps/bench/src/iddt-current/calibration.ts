import type { Pair } from "@atspeed/circuit";
import {
  calibrateOpens,
  CurrentSimulator,
  defaultTechnology,
  type OpenSample,
  type Technology,
} from "@atspeed/iddt-sim";
import { parseNetlist } from "@atspeed/netlist-io";
import { CHAIN } from "./spice-chain.js";

const chain = parseNetlist("INPUT(a)\nOUTPUT(e)\nb = NOT(a)\nc = NOT(b)\nd = NOT(c)\ne = NOT(d)", {
  format: "bench",
});

/** The resistances that the model is fitted to, all with a rising input. */
export const FITTED_OHMS = [0, 1e5, 2e5];

/** The chain's supply charge and delay, by our model. */
export function modelChain(technology: Technology, resistance: number, rising: boolean): OpenSample {
  const simulator = new CurrentSimulator(chain, { technology });
  const pair: Pair = { v1: Uint8Array.of(rising ? 0 : 1), v2: Uint8Array.of(rising ? 1 : 0) };
  const defect = { kind: "open", net: chain.netNames.indexOf("b"), size: resistance } as const;
  const { charge } = simulator.summarize(pair, defect);
  const { time, start } = simulator.simulate(pair, defect).trains;
  return { resistance, charge, delay: time[start[chain.endpoints[0]]] };
}

/** The slopes come from all the samples. The first has no open, and sets the gate delay and the load. */
export function fitTechnology(samples: readonly OpenSample[]): Technology {
  const [healthy] = samples;
  const known = {
    inputCapacitance: CHAIN.input,
    outputCapacitance: CHAIN.output,
    gateDelay: healthy.delay / 4,
  };
  const sloped = calibrateOpens({ ...defaultTechnology, ...known }, samples);
  const missing = healthy.charge - modelChain(sloped, 0, true).charge;
  // Two of the four outputs rise.
  return { ...sloped, outputCapacitance: CHAIN.output + missing / (2 * CHAIN.supply) };
}
