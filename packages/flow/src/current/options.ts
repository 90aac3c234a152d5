import type { DelayMode, DetectionRule, WaveformCsvOptions } from "@atspeed/iddt-sim";
import type { Input } from "../job/input.js";
import { JOB_OPTIONS, type JobOptions } from "../job/job.js";
import { type InputLaunchOption, MODE_OPTIONS, type ModeOptions } from "../tests/mode.js";

/** How transitions are simulated in time, for the supply current and for iddt-path faults. */
export interface EventOptions {
  /** Lines of: gate, delay in ns, and optionally the falling delay. */
  readonly gateDelays?: Input;
  /** Default "transport". "inertial" drops pulses shorter than a gate's delay. */
  readonly delayMode?: DelayMode;
  /** The most transitions under one pair. */
  readonly maxEvents?: number;
}

export const EVENT_OPTIONS = ["gateDelays", "delayMode", "maxEvents"] as const;

type Probe = Pick<WaveformCsvOptions, "channel" | "shunt" | "timeUnit" | "valueUnit" | "baseline" | "invert">;

/** Times are in ns, currents in mA, charges in pC and resistances in ohms. */
export interface CurrentOptions extends EventOptions, Probe, ModeOptions, InputLaunchOption, JobOptions {
  /** Only this pair, counted from 1. */
  readonly pair?: number;
  /** Whose faults are counted for each pair. Default: the tests' own if it is among these, or else "iddt-gate". */
  readonly model?: "iddt-gate" | "iddt-open" | "iddt-path";
  readonly detectionRule?: DetectionRule;
  /** Name those faults, as well as count them. */
  readonly listFaults?: boolean;
  /** For iddt-path. The default, "any", also counts paths that stop short of an endpoint. */
  readonly pathEnds?: "any" | "endpoints";
  /** For iddt-path: only the paths of this list, or only this many of the longest testable ones. */
  readonly paths?: Input;
  readonly longest?: number;
  /** JSON of voltages, currents, times and capacitances. It takes the place of what the libraries say. */
  readonly technology?: Input;
  /** A net or a pin at which to inject an open of `resistance`. */
  readonly open?: string;
  readonly resistance?: number;
  /** A gate, or the wire to a pin or an endpoint, to slow `by` so much, on one `edge` or on both. */
  readonly slow?: string;
  readonly by?: number;
  readonly edge?: "rise" | "fall";
  /** The current at which the pulse width is taken. */
  readonly threshold?: number;
  /** When the current is taken. Default: the width's limit. */
  readonly instant?: number;
  /** How far the limits lie above the fault-free simulation. Default 0.1. */
  readonly margin?: number;
  /** Good devices' waveforms as CSV. The limits then lie `sigmas` deviations above their mean. */
  readonly good?: readonly Input[];
  readonly sigmas?: number;
  /** A waveform to judge, as CSV. If it is above a limit, that is among the `failures`. */
  readonly measured?: Input;
  /** The time of the launch edge in those files. */
  readonly launchAt?: number;
  /** The least change that can be measured. With either, the smallest defect at each site is found. */
  readonly chargeResolution?: number;
  readonly timeResolution?: number;
}

export const PROBE_OPTIONS = [
  "channel",
  "shunt",
  "timeUnit",
  "valueUnit",
  "launchAt",
  "baseline",
  "invert",
] as const;

export const CURRENT_OPTIONS = [
  "pair",
  "model",
  "detectionRule",
  "listFaults",
  "pathEnds",
  "paths",
  "longest",
  "inputLaunch",
  "technology",
  "open",
  "resistance",
  "slow",
  "by",
  "edge",
  "threshold",
  "instant",
  "margin",
  "good",
  "sigmas",
  "measured",
  "chargeResolution",
  "timeResolution",
  ...PROBE_OPTIONS,
  ...EVENT_OPTIONS,
  ...MODE_OPTIONS,
  ...JOB_OPTIONS,
] as const;
