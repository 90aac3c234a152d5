// From flags and files to what the current simulator takes.
import { type Circuit, type Delays, InputError, type Place, sinkCount } from "@atspeed/circuit";
import {
  type CurrentOptions,
  CurrentSimulator,
  type Defect,
  parseTechnology,
  parseWaveformCsv,
  type Waveform,
} from "@atspeed/iddt-sim";
import { CircuitNames, decodeText, quote } from "@atspeed/netlist-io";
import type { Design } from "../design/load.js";
import { readInput } from "../frame/input.js";
import { warn } from "../frame/terminal.js";
import type { IddtFlags } from "./flags.js";

/** A flag that means nothing without one of some others. */
const NEEDS: [keyof IddtFlags, ...(keyof IddtFlags)[]][] = [
  ["open", "resistance"],
  ["resistance", "open"],
  ["slow", "by"],
  ["by", "slow"],
  ["edge", "slow"],
  ["sigmas", "good"],
  ["sitesCsv", "chargeResolution", "timeResolution"],
  ...(["channel", "shunt", "timeUnit", "valueUnit", "launchAt", "baseline"] as const).map(
    (flag): (typeof NEEDS)[number] => [flag, "measured", "good"],
  ),
];

export function checkFlags(flags: IddtFlags): void {
  const spelled = (flag: string): string =>
    `--${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  if (flags.listFaults && flags.model === "iddt-path") {
    throw new InputError(
      "path faults are counted, never listed",
      "Leave out --list-faults, or choose another model",
    );
  }
  for (const [flag, ...others] of NEEDS) {
    if (flags[flag] === undefined || others.some((other) => flags[other] !== undefined)) continue;
    throw new InputError(`${spelled(flag)} does nothing alone`, `Add ${others.map(spelled).join(" or ")}`);
  }
}

function readText(file: string): string {
  return decodeText(readInput(file), { file });
}

export function modelOptions(design: Design, flags: IddtFlags): CurrentOptions {
  const { technology: file, gateDelays, delayMode, maxEvents, threshold } = flags;
  const technology = file === undefined ? undefined : parseTechnology(readText(file), { file });
  const options = { technology, delayMode, maxEvents, threshold, delays: design.delays };
  if (gateDelays === undefined) return options;
  const { delays } = new CurrentSimulator(design.circuit, options).timing;
  return { ...options, delays: withGateDelays(design.circuit, delays, gateDelays) };
}

export function withGateDelays(circuit: Circuit, delays: Delays, file: string): Delays {
  const names = new CircuitNames(circuit);
  const [rise, fall] = [delays.pins.rise.slice(), delays.pins.fall.slice()];
  for (const [index, line] of readText(file).split("\n").entries()) {
    const [name, ...rest] = line
      .replace(/(^|\s)#.*/, "")
      .trim()
      .split(/\s+/);
    if (name === "") continue;
    const place = { file, line: index + 1 };
    const given = rest.map((text) => Number(text.replace(",", ".")));
    if (given.length < 1 || given.length > 2 || !given.every((delay) => delay >= 0 && delay <= 1e6)) {
      const remedy = "Write a gate and one or two delays from 0 to 1e6 ns, with spaces between them";
      throw new InputError(`${quote(line)} gives no delay`, remedy, place);
    }
    const gate = gateNamed(names, name, place);
    rise.fill(given[0], circuit.faninStart[gate], circuit.faninStart[gate + 1]);
    fall.fill(given[1] ?? given[0], circuit.faninStart[gate], circuit.faninStart[gate + 1]);
  }
  return { ...delays, pins: { rise, fall } };
}

function gateNamed(names: CircuitNames, name: string, place?: Place): number {
  const net = names.find(name)?.net;
  if (net !== undefined && net >= names.circuit.firstGate) return net;
  throw new InputError(`no gate drives ${quote(name)}`, "Name a gate by its output net or pin", place);
}

export function defectOf(
  circuit: Circuit,
  { open, resistance, slow, by, edge }: IddtFlags,
): Defect | undefined {
  const names = new CircuitNames(circuit);
  if (slow !== undefined) return { kind: "delay", net: gateNamed(names, slow), edge, size: by! };
  if (open === undefined) return undefined;
  const { net, pin } = names.find(open) ?? {};
  if (net !== undefined) return { kind: "open", net, size: resistance! };
  if (pin === undefined)
    throw new InputError(`${quote(open)} is no net and no gate's pin`, "Name a net, or a pin such as n5/in2");
  const read = circuit.fanin[pin];
  return { kind: "open", net: read, pin: sinkCount(circuit, read) > 1 ? pin : undefined, size: resistance! };
}

export function loadWaveform(file: string, flags: IddtFlags): Waveform {
  const { channel, shunt, timeUnit, valueUnit, launchAt: launch, baseline } = flags;
  const options = { file, channel, shunt, timeUnit, valueUnit, launch, baseline, onWarning: warn };
  return parseWaveformCsv(readText(file), options);
}
