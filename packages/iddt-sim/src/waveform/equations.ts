// Closed forms, numbered as in Ishida and Yamaguchi's patent application US 2006/0031732.
import { InputError } from "@atspeed/circuit";
import { type Technology, technologyOf } from "./technology.js";

/** Equation 8: pC of short-circuit charge per ns of input transition. */
export function chargePerTransitionTime(technology: Technology): number {
  const { peakShortCircuitCurrent, supplyVoltage, thresholdN, thresholdP } = technology;
  return (peakShortCircuitCurrent * (supplyVoltage - thresholdN - thresholdP)) / (2 * supplyVoltage);
}

/** Time constants in the rise time of an RC circuit, from 10% to 90%. */
const RISE_TIME = 2.2;

/**
 * The ns by which a gate behind an open is late, per ns by which the open stretches its input. The input has to
 * charge to the switching voltage, and from there the gate takes what equation 39 says. Whatever the technology
 * states, the gate cannot switch before it has begun to conduct.
 */
export function delayPerTransitionTime(technology: Technology, inputRises: boolean): number {
  const { supplyVoltage, switchingVoltage } = technology;
  const toConduct = (inputRises ? technology.thresholdN : technology.thresholdP) / supplyVoltage;
  const leftAtSwitching = (inputRises ? supplyVoltage - switchingVoltage : switchingVoltage) / supplyVoltage;
  const ofWire = -Math.log(leftAtSwitching) / RISE_TIME;
  const ofGate = (1 - 2 * toConduct) / 6;
  return Math.max(toConduct, technology.delayPerTransitionTime ?? ofWire + ofGate);
}

/** Equation 37: the ns that an open of so many ohms adds to a transition into so many pF. */
export function openStretch(resistance: number, capacitance: number): number {
  return RISE_TIME * 1e-3 * resistance * capacitance;
}

/** Equation 44: the pC that an open adds by the time that it has used up `slack` ns, on the worse edge. */
export function chargeForSlack(technology: Technology, slack: number): number {
  const delay = Math.max(delayPerTransitionTime(technology, true), delayPerTransitionTime(technology, false));
  return (chargePerTransitionTime(technology) * slack) / delay;
}

/** What a circuit simulator or a test structure gives for an open at the input of one gate. */
export interface OpenSample {
  /** In ohms. */
  readonly resistance: number;
  /** In pC. */
  readonly charge: number;
  /** In ns. */
  readonly delay: number;
}

/** The least-squares line through some points, and the share of their variance that it explains. */
export function fitLine(
  xs: readonly number[],
  ys: readonly number[],
): { slope: number; intercept: number; rSquared: number } {
  const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0) / values.length;
  const [meanX, meanY] = [mean(xs), mean(ys)];
  const covariance = mean(xs.map((x, i) => (x - meanX) * (ys[i] - meanY)));
  const slope = covariance / mean(xs.map((x) => (x - meanX) ** 2));
  const rSquared = (slope * covariance) / mean(ys.map((y) => (y - meanY) ** 2));
  return { slope, intercept: meanY - slope * meanX, rSquared };
}

/** Sets the peak current and the delay per transition time so that equations 41 and 42 have the samples' slopes. */
export function calibrateOpens(technology: Technology, samples: readonly OpenSample[]): Technology {
  if (new Set(samples.map(({ resistance }) => resistance)).size < 2) {
    throw new InputError("a slope needs two different resistances", "Give more samples");
  }
  const stretches = samples.map(({ resistance }) => openStretch(resistance, technology.inputCapacitance));
  const slopeOf = (quantity: "charge" | "delay"): number =>
    fitLine(
      stretches,
      samples.map((sample) => sample[quantity]),
    ).slope;
  const scale = slopeOf("charge") / chargePerTransitionTime(technology);
  return technologyOf({
    ...technology,
    peakShortCircuitCurrent: technology.peakShortCircuitCurrent * scale,
    delayPerTransitionTime: slopeOf("delay"),
  });
}
