// The supply current under one pair, after Ishida and Yamaguchi's patent application US 2006/0031732. Timing
// simulation says when each gate switches. Each transition draws triangular pulses, and the current is their sum. A
// defect delays or stretches the transitions behind it, and so moves their pulses.
import {
  type Circuit,
  type Delays,
  InputError,
  type Logic,
  type Pair,
  sinkCount,
  unitDelays,
  X,
} from "@atspeed/circuit";
import { delayPerTransitionTime, openStretch } from "./equations.js";
import { type Technology, technologyOf } from "./technology.js";
import { type Slowdown, type TimingOptions, TimingSimulator } from "./timing-simulator.js";
import type { Trains } from "./trains.js";
import { type Pulse, pulseWidthOf, sumPulses, type Waveform } from "./waveform.js";

/** Where a defect may be: an open in a net's stem or in its branch to one pin, or a slow gate. */
export type DefectSite =
  | { readonly kind: "open"; readonly net: number; readonly pin?: number }
  | { readonly kind: "delay"; readonly net: number; readonly edge?: "rise" | "fall" };

/** `size` is an open's resistance in ohms, or the ns added to a gate's delay. */
export type Defect = DefectSite & { readonly size: number };

export interface CurrentOptions extends TimingOptions {
  /** In ns. By default every gate takes the technology's `gateDelay`. */
  readonly delays?: Delays;
  readonly technology?: Partial<Technology>;
  /** The mA at which a pulse's width is taken. Default: a third of the peak short-circuit current. */
  readonly threshold?: number;
}

export interface PulseSummary {
  /** In ns. */
  readonly pulseWidth: number;
  /** In pC. */
  readonly charge: number;
}

/** The largest sizes that we take for physical: a teraohm and a millisecond. */
export const LARGEST_DEFECT = { open: 1e12, delay: 1e6 } as const;

/** The supply current of a circuit: a short-circuit pulse per switching gate, and a charging pulse per rising one. */
export class CurrentSimulator {
  readonly technology: Technology;
  readonly threshold: number;
  readonly timing: TimingSimulator;

  constructor(
    readonly circuit: Logic & Pick<Circuit, "cells">,
    options: CurrentOptions = {},
  ) {
    this.technology = technologyOf(options.technology);
    this.threshold = options.threshold ?? this.technology.peakShortCircuitCurrent / 3;
    if (!(this.threshold > 0 && this.threshold < Infinity)) {
      throw new InputError(`the threshold is ${this.threshold} mA`, "Give a current above 0");
    }
    const delays = options.delays ?? uniformDelays(circuit, this.technology.gateDelay);
    this.timing = new TimingSimulator(circuit, { ...options, delays });
  }

  /** The trains hold until the next call. A net that is `X` draws no current until it is known again. */
  simulate(pair: Pair, defect?: Defect): { trains: Trains; waveform: Waveform } {
    const { trains, pulses } = this.pulsesOf(pair, defect);
    return { trains, waveform: sumPulses(pulses) };
  }

  /** The width and charge of the waveform, without building all of it. */
  summarize(pair: Pair, defect?: Defect): PulseSummary {
    const { pulses } = this.pulsesOf(pair, defect);
    let charge = 0;
    let lastTallPeak = -Infinity;
    for (const { start, peak, end, height } of pulses) {
      charge += (height * (end - start)) / 2;
      if (height > this.threshold && peak > lastTallPeak) lastTallPeak = peak;
    }
    const tail = sumPulses(pulses.filter(({ end }) => end > lastTallPeak));
    return { pulseWidth: pulseWidthOf(tail, this.threshold), charge };
  }

  /** The pins behind an open, and the ns by which each of its ohms stretches their transitions. */
  behindOpen({ net, pin }: { net: number; pin?: number }): { pins: number[]; stretchPerOhm: number } {
    const { fanout, fanoutStart } = this.circuit;
    const pins = pin === undefined ? [...fanout.subarray(fanoutStart[net], fanoutStart[net + 1])] : [pin];
    const sinks = pin === undefined ? sinkCount(this.circuit, net) : 1;
    return { pins, stretchPerOhm: openStretch(1, sinks * this.technology.inputCapacitance) };
  }

  private inject(defect: Defect): { slowdown: Slowdown; stretch: number } {
    const { circuit, technology } = this;
    checkDefect(circuit, defect);
    if (defect.kind === "delay") {
      const first = circuit.faninStart[defect.net];
      const pins = Array.from({ length: circuit.faninStart[defect.net + 1] - first }, (_, i) => first + i);
      const [rise, fall] = [
        defect.edge === "fall" ? 0 : defect.size,
        defect.edge === "rise" ? 0 : defect.size,
      ];
      return { slowdown: { pins, rise, fall }, stretch: 0 };
    }
    const { pins, stretchPerOhm } = this.behindOpen(defect);
    const stretch = stretchPerOhm * defect.size;
    const rise = stretch * delayPerTransitionTime(technology, true);
    const fall = stretch * delayPerTransitionTime(technology, false);
    return { slowdown: { pins, rise, fall, by: "input" }, stretch };
  }

  private pulsesOf(pair: Pair, defect?: Defect): { trains: Trains; pulses: Pulse[] } {
    const { circuit, technology } = this;
    const { transitionTime, supplyVoltage, inputCapacitance, outputCapacitance } = technology;
    const { slowdown, stretch = 0 } = defect ? this.inject(defect) : {};
    const trains = this.timing.simulate(pair, slowdown);
    const { start, time, value, cause, causePin } = trains;
    const pulses: Pulse[] = [];
    for (let gate = circuit.firstGate; gate < circuit.netCount; gate++) {
      let level = trains.initial[gate] === X ? 0.5 : trains.initial[gate];
      for (let event = start[gate]; event < start[gate + 1]; event++) {
        if (value[event] === X) continue;
        // An output that is called back early covers only part of its swing, and draws only that share.
        const allowed = event + 1 < start[gate + 1] ? (time[event + 1] - time[event]) / transitionTime : 1;
        const swing = Math.min(allowed, Math.abs(value[event] - level));
        if (swing === 0) continue;
        level += value[event] === 1 ? swing : -swing;
        const added = slowdown?.pins.includes(causePin[event]) ? stretch : 0;
        const input = cause[event];
        pulses.push(shortCircuitPulse(technology, time[input], value[input] === 1, added, swing));
        if (value[event] === 0) continue;
        // Equations 5 and 9: the load takes C V while the output rises.
        const load = outputCapacitance + inputCapacitance * sinkCount(circuit, gate);
        const peak = time[event];
        const height = (2 * load * supplyVoltage * swing) / transitionTime;
        pulses.push({ start: peak - transitionTime / 2, peak, end: peak + transitionTime / 2, height });
      }
    }
    return { trains, pulses };
  }
}

/**
 * Equations 3 and 4. A healthy input passes the switching voltage at `crossing`. A stretched one starts its ramp
 * at the same time as the healthy one, and gets there later.
 */
function shortCircuitPulse(
  technology: Technology,
  crossing: number,
  rises: boolean,
  stretch: number,
  swing: number,
): Pulse {
  const { supplyVoltage, thresholdN, thresholdP, switchingVoltage, transitionTime } = technology;
  const toPeak = (rises ? switchingVoltage : supplyVoltage - switchingVoltage) / supplyVoltage;
  const ramp = transitionTime + stretch;
  const rampStart = crossing - toPeak * transitionTime;
  return {
    start: rampStart + ((rises ? thresholdN : thresholdP) / supplyVoltage) * ramp,
    peak: rampStart + toPeak * ramp,
    end: rampStart + (1 - (rises ? thresholdP : thresholdN) / supplyVoltage) * ramp,
    height: technology.peakShortCircuitCurrent * swing,
  };
}

function uniformDelays(circuit: Logic & Pick<Circuit, "cells">, gateDelay: number): Delays {
  const units = unitDelays(circuit);
  const pins = units.pins.rise.map((count) => count * gateDelay);
  return { ...units, pins: { rise: pins, fall: pins } };
}

function checkDefect(circuit: Logic, defect: Defect): void {
  const { kind, net, size } = defect;
  if (!(size >= 0 && size <= LARGEST_DEFECT[kind])) {
    const [what, unit] = kind === "open" ? ["an open", "ohms"] : ["an added delay", "ns"];
    const remedy = `Give a size from 0 to ${LARGEST_DEFECT[kind].toExponential()} ${unit}`;
    throw new InputError(`${what} of ${size} ${unit} is outside its physical range`, remedy);
  }
  if (!(
    Number.isInteger(net) &&
    net >= (kind === "open" ? 0 : circuit.firstGate) &&
    net < circuit.netCount
  )) {
    throw new RangeError(`${net} is not a ${kind === "open" ? "net" : "gate"} of the circuit`);
  }
  if (kind === "open" && defect.pin !== undefined && circuit.fanin[defect.pin] !== net) {
    throw new RangeError(`pin ${defect.pin} does not read net ${net}`);
  }
}
