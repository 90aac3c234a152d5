import { InvalidArgumentError } from "commander";
import { chipFlags, TESTS_ARGUMENTS } from "../flags/chip.js";
import { inputLaunchFlags, longestFlag } from "../flags/faults.js";
import { flag, inputFile, outputFile, underHeading } from "../flags/flag.js";
import { eventFlags, modeFlags, reportFlag, runFlags } from "../flags/shared.js";
import { fraction, integer, positiveNumber, repeatable } from "../flags/values.js";
import { defineCommand } from "../frame/command.js";

const PREFIXES: Record<string, number> = { k: 1e3, K: 1e3, M: 1e6, G: 1e9 };

function ohms(text: string): number {
  const factor = PREFIXES[text.slice(-1)];
  return factor ? positiveNumber(text.slice(0, -1)) * factor : positiveNumber(text);
}

function signedNumber(text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Give a number.");
}

const currentFlags = [
  flag("--pair <n>", "only this pair, counted from 1").argParser(integer(1)).common(),
  outputFile("-o, --output <file>", "one pair's waveforms: .csv, .vcd or .svg (repeatable)")
    .argParser(repeatable)
    .common(),
  ...underHeading("The faults that each pair detects", [
    flag("--model <name>", "the fault model")
      .choices(["iddt-gate", "iddt-open", "iddt-path"])
      .default("iddt-gate")
      .common(),
    flag("--detection-rule <rule>", "the next gate switches, or the late value passes it")
      .choices(["switching", "propagation"])
      .default("switching"),
    flag("--list-faults", "name them, as well as count them"),
    ...[
      flag(
        "--path-ends <where>",
        "any also counts paths that stop short of an endpoint (default: any)",
      ).choices(["any", "endpoints"]),
      inputFile("--paths <file>", "only the paths of this list"),
      longestFlag().conflicts("paths"),
    ].map((each) => each.onlyFor("iddt-path")),
  ]),
  ...underHeading("The current model", [
    inputFile("--technology <file>", "JSON of voltages, currents, times and capacitances").common(),
    ...eventFlags(),
  ]),
  ...underHeading("Injecting a fault", [
    flag("--open <line>", "a net, or a pin such as n5/in2, with a resistive open")
      .conflicts(["slow", "by", "edge"])
      .common(),
    flag("--resistance <ohms>", "of the open, such as 50k or 1M").argParser(ohms).common(),
    flag("--slow <gate>", "a gate with added delay, by its output; or the wire to a pin").common(),
    flag("--by <ns>", "the added delay").argParser(positiveNumber).common(),
    flag("--edge <direction>", "the slow output edge (default: both)").choices(["rise", "fall"]),
  ]),
  ...underHeading("Limits of the detectors", [
    flag("--threshold <mA>", "where the pulse width is taken").argParser(positiveNumber),
    flag("--instant <ns>", "when the current is taken (default: the width's limit)").argParser(
      positiveNumber,
    ),
    flag("--margin <fraction>", "above the fault-free simulation (default: 10%)")
      .argParser(fraction)
      .conflicts("good"),
    inputFile("--good <csv>", "a good device's waveform, to take limits from (repeatable)")
      .argParser(repeatable)
      .conflicts("period"),
    flag("--sigmas <k>", "deviations above the good devices' mean (default: 3)").argParser(positiveNumber),
  ]),
  ...underHeading("Measured waveforms", [
    inputFile("--measured <csv>", "judge this waveform; exit with status 1 if it fails").common(),
    flag("--channel <n>", "the column of values after the time (default: the one whose unit fits)").argParser(
      integer(1),
    ),
    flag("--shunt <ohms>", "the values are volts across this resistor").argParser(ohms),
    flag("--invert", "the file has the chip's draw as negative, as SPICE has"),
    flag("--time-unit <unit>", "default: the file's, or s").choices(["s", "ms", "us", "ns", "ps"]),
    flag("--value-unit <unit>", "default: the file's, or A").choices([
      "A",
      "mA",
      "uA",
      "nA",
      "V",
      "mV",
      "uV",
    ]),
    flag("--launch-at <ns>", "the time of the launch edge in the files (default: 0)").argParser(signedNumber),
    flag("--baseline <mA>", "quiescent current to subtract").argParser(signedNumber),
  ]),
  ...underHeading("The smallest defect that shows at each site", [
    flag("--charge-resolution <pC>", "the least change of charge that you can measure").argParser(
      positiveNumber,
    ),
    flag("--time-resolution <ns>", "the least change of pulse width that you can measure").argParser(
      positiveNumber,
    ),
    outputFile("--sites-csv <file>", "write every site and its size as CSV"),
  ]),
];

export const iddtCommand = defineCommand({
  name: "iddt",
  summary: "simulate the transient supply current, and judge faulty or measured waveforms",
  arguments: TESTS_ARGUMENTS,
  flags: [
    ...currentFlags,
    reportFlag(),
    ...modeFlags(),
    ...inputLaunchFlags(),
    ...chipFlags(),
    ...runFlags(),
  ],
  examples: [
    "iddt design.bench tests.pat",
    "iddt design.bench tests.pat --open n5 --resistance 200k -o open.svg",
    "iddt design.bench tests.pat --pair 3 --measured scope.csv --shunt 50",
    "iddt design.bench tests.pat --charge-resolution 0.01 --sites-csv sites.csv",
  ],
  action: async () => (await import("../actions/iddt.js")).iddt,
});
