import type { DelayMode, DetectionRule, WaveformCsvOptions } from "@atspeed/iddt-sim";
import { InvalidArgumentError, Option } from "commander";
import type { DesignFlags } from "../design/flags.js";
import type { PageFlags } from "../flags/report.js";
import { underHeading } from "../frame/command.js";
import type { RunFlags, TestModeFlags } from "../frame/options.js";
import type { OutputFlags } from "../frame/print.js";
import { fraction, integer, positiveNumber, repeatable } from "../frame/values.js";

export interface IddtFlags extends DesignFlags, TestModeFlags, RunFlags, OutputFlags, PageFlags {
  readonly pair?: number;
  readonly model: "iddt-gate" | "iddt-open" | "iddt-path";
  readonly detectionRule: DetectionRule;
  readonly listFaults?: boolean;
  readonly output?: readonly string[];
  readonly technology?: string;
  readonly gateDelays?: string;
  readonly delayMode: DelayMode;
  readonly maxEvents?: number;
  readonly open?: string;
  readonly resistance?: number;
  readonly slow?: string;
  readonly by?: number;
  readonly edge?: "rise" | "fall";
  readonly threshold?: number;
  readonly instant?: number;
  readonly margin?: number;
  readonly good?: readonly string[];
  readonly sigmas?: number;
  readonly measured?: string;
  readonly channel?: number;
  readonly shunt?: number;
  readonly timeUnit?: WaveformCsvOptions["timeUnit"];
  readonly valueUnit?: WaveformCsvOptions["valueUnit"];
  readonly launchAt?: number;
  readonly baseline?: number;
  readonly chargeResolution?: number;
  readonly timeResolution?: number;
  readonly sitesCsv?: string;
}

const PREFIXES: Record<string, number> = { k: 1e3, K: 1e3, M: 1e6, G: 1e9 };

function ohms(text: string): number {
  const factor = PREFIXES[text.slice(-1)];
  return factor ? positiveNumber(text.slice(0, -1)) * factor : positiveNumber(text);
}

function signedNumber(text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Give a number.");
}

export function timingOptions(): Option[] {
  return [
    new Option(
      "--gate-delays <file>",
      "lines of: gate, delay in ns, and optionally the falling delay",
    ).conflicts("sdf"),
    new Option("--delay-mode <mode>", "inertial drops pulses shorter than a gate's delay")
      .choices(["transport", "inertial"])
      .default("transport"),
    new Option("--max-events <n>", "the most transitions under one pair (default: 4000000)").argParser(
      integer(1, 2 ** 28),
    ),
  ];
}

export function currentOptions(): Option[] {
  return [
    new Option("--pair <n>", "only this pair, counted from 1").argParser(integer(1)),
    new Option("-o, --output <file>", "one pair's waveforms: .csv, .vcd or .svg (repeatable)").argParser(
      repeatable,
    ),
    ...underHeading("The faults that each pair detects", [
      new Option("--model <name>", "the fault model")
        .choices(["iddt-gate", "iddt-open", "iddt-path"])
        .default("iddt-gate"),
      new Option("--detection-rule <rule>", "the next gate switches, or the late value passes it")
        .choices(["switching", "propagation"])
        .default("switching"),
      new Option("--list-faults", "name them, as well as count them"),
    ]),
    ...underHeading("The current model", [
      new Option("--technology <file>", "JSON of voltages, currents, times and capacitances"),
      ...timingOptions(),
    ]),
    ...underHeading("Injecting a fault", [
      new Option("--open <line>", "a net, or a pin such as n5/in2, with a resistive open").conflicts([
        "slow",
        "by",
        "edge",
      ]),
      new Option("--resistance <ohms>", "of the open, such as 50k or 1M").argParser(ohms),
      new Option("--slow <gate>", "a gate with added delay, by its output"),
      new Option("--by <ns>", "the added delay").argParser(positiveNumber),
      new Option("--edge <direction>", "the slow output edge (default: both)").choices(["rise", "fall"]),
    ]),
    ...underHeading("Limits of the detectors", [
      new Option("--threshold <mA>", "where the pulse width is taken").argParser(positiveNumber),
      new Option("--instant <ns>", "when the current is taken (default: the width's limit)").argParser(
        positiveNumber,
      ),
      new Option("--margin <fraction>", "above the fault-free simulation (default: 10%)")
        .argParser(fraction)
        .conflicts("good"),
      new Option("--good <csv>", "a good device's waveform, to take limits from (repeatable)")
        .argParser(repeatable)
        .conflicts("period"),
      new Option("--sigmas <k>", "deviations above the good devices' mean (default: 3)").argParser(
        positiveNumber,
      ),
    ]),
    ...underHeading("Measured waveforms", [
      new Option("--measured <csv>", "judge this waveform; exit with status 1 if it fails"),
      new Option("--channel <n>", "the column of values after the time (default: 1)").argParser(integer(1)),
      new Option("--shunt <ohms>", "the values are volts across this resistor").argParser(ohms),
      new Option("--time-unit <unit>", "default: the file's, or s").choices(["s", "ms", "us", "ns", "ps"]),
      new Option("--value-unit <unit>", "default: the file's, or A").choices([
        "A",
        "mA",
        "uA",
        "nA",
        "V",
        "mV",
        "uV",
      ]),
      new Option("--launch-at <ns>", "the time of the launch edge in the files (default: 0)").argParser(
        signedNumber,
      ),
      new Option("--baseline <mA>", "quiescent current to subtract").argParser(signedNumber),
    ]),
    ...underHeading("The smallest defect that shows at each site", [
      new Option("--charge-resolution <pC>", "the least change of charge that you can measure").argParser(
        positiveNumber,
      ),
      new Option("--time-resolution <ns>", "the least change of pulse width that you can measure").argParser(
        positiveNumber,
      ),
      new Option("--sites-csv <file>", "write every site and its size as CSV"),
    ]),
  ];
}
