// The supply current under one pair, after Ishida and Yamaguchi's patent application US 2006/0031732. Timing
// simulation says when each gate switches. Each transition draws triangular pulses, and the current is their sum. A
// defect delays or stretches the transitions behind it, and so moves their pulses.
import { type Circuit, type Delays, InputError, type Logic, type Pair, unitDelays, X } from "@atspeed/circuit";
import { behindLine, type Defect, inject, type Injection, type Line } from "./defects.js";
import { type Electrical, uniformElectrical } from "./electrical.js";
import { arrivalsBehind } from "./slowdown.js";
import { type Technology, technologyOf } from "./technology.js";
import { type TimingOptions, TimingSimulator } from "./timing-simulator.js";
import type { Trains } from "./trains.js";
import { type Pulse, pulseWidthOf, sumPulses, type Waveform } from "./waveform.js";

export interface CurrentOptions extends TimingOptions {
  /** In ns. By default every gate takes the technology's `gateDelay`. */
  readonly delays?: Delays;
  readonly technology?: Partial<Technology>;
  /** From `libraryModel`. By default every gate is the technology's inverter. */
  readonly electrical?: Electrical;
  /** The mA at which a pulse's width is taken. Default: a third of the peak short-circuit current. */
  readonly threshold?: number;
}

export interface PulseSummary {
  /** In ns. */
  readonly pulseWidth: number;
  /** In pC. */
  readonly charge: number;
}

/**
 * The supply current of a circuit. A gate that switches draws a short-circuit pulse as its input passes, and a charging
 * pulse as its output does. An endpoint is the input stage of a flip-flop or an output buffer, and draws the first.
 */
export class CurrentSimulator {
  readonly technology: Technology;
  readonly electrical: Electrical;
  readonly threshold: number;
  readonly timing: TimingSimulator;

  constructor(
    readonly circuit: Logic & Pick<Circuit, "cells">,
    options: CurrentOptions = {},
  ) {
    this.technology = technologyOf(options.technology);
    this.electrical = options.electrical ?? uniformElectrical(circuit, this.technology);
    if (this.electrical.pinCapacitance.length !== circuit.fanin.length)
      throw new RangeError("the electrical values are not those of this circuit");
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

  /** The pins and endpoints behind an open, and the ns by which each of its ohms stretches their transitions. */
  behindOpen(line: Line): { pins: number[]; endpoints: number[]; stretchPerOhm: number } {
    return behindLine(this.circuit, this.electrical, line);
  }

  private pulsesOf(pair: Pair, defect?: Defect): { trains: Trains; pulses: Pulse[] } {
    const { circuit, electrical, technology } = this;
    const injection = defect && inject(circuit, electrical, technology, defect);
    const trains = this.timing.simulate(pair, injection);
    const wire = injection?.by === "input" ? injection : undefined;

    const pulses: Pulse[] = [];
    for (let net = circuit.inputCount; net < circuit.netCount; net++)
      if (trains.start[net] < trains.start[net + 1]) this.addDriver(pulses, trains, net, wire);
    for (let endpoint = 0; endpoint < circuit.endpoints.length; endpoint++) {
      const isBehind = wire?.endpoints.includes(endpoint);
      this.addEndpoint(pulses, trains, circuit.endpoints[endpoint], isBehind ? wire : undefined);
    }
    return { trains, pulses };
  }

  private addDriver(pulses: Pulse[], trains: Trains, net: number, wire?: Injection): void {
    const { transitionTime, charge, peakShortCircuitCurrent } = this.electrical;
    const { start, time, value, cause, causePin } = trains;
    let level = levelOf(trains.initial[net]);
    for (let event = start[net]; event < start[net + 1]; event++) {
      const edge = value[event] === 1 ? "rise" : "fall";
      const ramp = transitionTime[edge][net];
      const lasts = event + 1 < start[net + 1] ? time[event + 1] - time[event] : Infinity;
      const swing = swingOf(level, value[event], lasts / ramp);
      if (swing === 0) continue;
      level += value[event] === 1 ? swing : -swing;

      const pin = causePin[event];
      if (pin >= 0) {
        const height = peakShortCircuitCurrent[net] * swing;
        const behind = wire?.pins.includes(pin) ? wire : undefined;
        pulses.push(this.shortCircuitPulse(trains, this.circuit.fanin[pin], cause[event], height, behind));
      }

      const peak = time[event];
      const height = (2 * charge[edge][net] * swing) / ramp;
      if (height > 0) pulses.push({ start: peak - ramp / 2, peak, end: peak + ramp / 2, height });
    }
  }

  private addEndpoint(pulses: Pulse[], trains: Trains, net: number, wire?: Injection): void {
    if (trains.start[net] === trains.start[net + 1]) return;

    const arrivals = arrivalsBehind(wire ?? { rise: 0, fall: 0 }, trains, net);
    let level = levelOf(trains.initial[net]);
    for (const [at, { event, time }] of arrivals.entries()) {
      const rises = trains.value[event] === 1;
      const lasts = at + 1 < arrivals.length ? arrivals[at + 1].time - time : Infinity;
      const ramp = this.electrical.transitionTime[rises ? "rise" : "fall"][net];
      const swing = swingOf(level, trains.value[event], lasts / ramp);
      if (swing === 0) continue;
      level += rises ? swing : -swing;

      const height = this.technology.peakShortCircuitCurrent * swing;
      pulses.push(this.shortCircuitPulse(trains, net, event, height, wire));
    }
  }

  /**
   * Equations 3 and 4, for a stage whose input is an event of a net. A healthy input passes the switching voltage at
   * the event's time. Behind an open it starts its ramp at the same time, and takes longer. Behind a plain delay the
   * whole ramp is late.
   */
  private shortCircuitPulse(
    trains: Trains,
    net: number,
    event: number,
    height: number,
    wire?: Injection,
  ): Pulse {
    const { supplyVoltage, thresholdN, thresholdP, switchingVoltage } = this.technology;
    const rises = trains.value[event] === 1;
    const edge = rises ? "rise" : "fall";
    const healthy = this.electrical.transitionTime[edge][net];
    const ramp = healthy + (wire?.stretch ?? 0);
    const late = wire?.stretch === 0 ? wire[edge] : 0;

    const toPeak = (rises ? switchingVoltage : supplyVoltage - switchingVoltage) / supplyVoltage;
    const rampStart = trains.time[event] + late - toPeak * healthy;
    return {
      start: rampStart + ((rises ? thresholdN : thresholdP) / supplyVoltage) * ramp,
      peak: rampStart + toPeak * ramp,
      end: rampStart + (1 - (rises ? thresholdP : thresholdN) / supplyVoltage) * ramp,
      height,
    };
  }
}

function levelOf(value: number): number {
  return value === X ? 0.5 : value;
}

/** A signal that is called back early covers only part of its swing, and draws only that share. */
function swingOf(level: number, target: number, allowed: number): number {
  return target === X ? 0 : Math.min(allowed, Math.abs(target - level));
}

function uniformDelays(circuit: Logic & Pick<Circuit, "cells">, gateDelay: number): Delays {
  const units = unitDelays(circuit);
  const pins = units.pins.rise.map((count) => count * gateDelay);
  return { ...units, pins: { rise: pins, fall: pins } };
}
