// The detectors of Ishida and Yamaguchi's patent application US 2006/0031732: the width of the current pulse, the
// current at one instant, and the charge. A device fails if a reading passes its limit, which comes from simulation
// or from good devices.
import { InputError } from "@atspeed/circuit";
import { chargeForSlack } from "./equations.js";
import type { Technology } from "./technology.js";
import { chargeOf, currentAt, pulseWidthOf, type Waveform } from "./waveform.js";

/** What the three detectors read: ns, mA at the instant, and pC. */
export interface Readings {
  readonly pulseWidth: number;
  readonly current: number;
  readonly charge: number;
}

/** The highest readings that pass, and how they are taken. */
export interface Limits extends Readings {
  /** The mA at which the width is taken. */
  readonly threshold: number;
  /** The ns at which the current is taken. */
  readonly instant: number;
}

export interface Judgement {
  readonly readings: Readings;
  /** The detectors whose reading is above its limit. A good device has none. */
  readonly failed: (keyof Readings)[];
}

export interface SimulatedLimitOptions {
  readonly technology: Technology;
  readonly threshold: number;
  /** How far above the fault-free reading a limit lies, as a fraction of it. Default: 0.1. */
  readonly margin?: number;
  /** The latest that the circuit may settle. It becomes the width's limit, and the charge's follows from the slack. */
  readonly period?: number;
  /** Default: the width's limit. */
  readonly instant?: number;
}

export interface DeviceLimitOptions {
  readonly threshold: number;
  /** How many standard deviations above the mean a limit lies. Default: 3. */
  readonly sigmas?: number;
  /** Default: the width's limit. */
  readonly instant?: number;
}

/** Equations 25, 35 and 45. */
export function judgeWaveform(waveform: Waveform, limits: Limits): Judgement {
  const readings: Readings = {
    pulseWidth: pulseWidthOf(waveform, limits.threshold),
    current: currentAt(waveform, limits.instant),
    charge: chargeOf(waveform),
  };
  // A reading on its limit passes, even after the rounding of a trip through a file.
  const failed = (["pulseWidth", "current", "charge"] as const).filter(
    (detector) => readings[detector] - limits[detector] > 1e-7 * Math.abs(limits[detector]),
  );
  return { readings, failed };
}

export function limitsFromSimulation(good: Waveform, options: SimulatedLimitOptions): Limits {
  const { technology, threshold, margin = 0.1, period } = options;
  if (!(margin >= 0)) throw new InputError(`the margin is ${margin}`, "Give a fraction of 0 or more");
  const width = pulseWidthOf(good, threshold);
  const pulseWidth = period ?? width * (1 + margin);
  const instant = options.instant ?? pulseWidth;
  const charge = chargeOf(good);
  return {
    ...{ threshold, instant, pulseWidth },
    current: Math.max(threshold, currentAt(good, instant) * (1 + margin)),
    charge:
      period === undefined
        ? charge * (1 + margin)
        : charge + chargeForSlack(technology, Math.max(0, period - width)),
  };
}

/** From the waveforms of good devices under one pair. */
export function limitsFromDevices(devices: readonly Waveform[], options: DeviceLimitOptions): Limits {
  const { threshold, sigmas = 3 } = options;
  if (devices.length < 2) {
    throw new InputError("the spread of good devices needs two waveforms or more", "Measure more devices");
  }
  if (!(sigmas >= 0)) throw new InputError(`sigmas is ${sigmas}`, "Give a number of 0 or more");
  const limitOf = (read: (waveform: Waveform) => number): number => {
    const values = devices.map(read);
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
    return mean + sigmas * Math.sqrt(squares / (values.length - 1));
  };
  const pulseWidth = limitOf((device) => pulseWidthOf(device, threshold));
  const instant = options.instant ?? pulseWidth;
  const current = Math.max(
    threshold,
    limitOf((device) => currentAt(device, instant)),
  );
  return { threshold, instant, pulseWidth, current, charge: limitOf(chargeOf) };
}
