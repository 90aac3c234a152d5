// From options and files to what the current simulator takes.
import { type Circuit, InputError, sinkCount } from "@atspeed/circuit";
import {
  type CurrentOptions as SimulatorOptions,
  CurrentSimulator,
  type Defect,
  parseTechnology,
  parseWaveformCsv,
  type Waveform,
} from "@atspeed/iddt-sim";
import { CircuitNames, quote } from "@atspeed/netlist-io";
import type { Chip } from "../chip/chip.js";
import { fileOf, type Input, textOf } from "../job/input.js";
import type { RunningJob } from "../job/job.js";
import { checkOptions, refuseAlone, refuseTogether } from "../job/options.js";
import { gateNamed, withGateDelays } from "./gate-delays.js";
import { CURRENT_OPTIONS, type CurrentOptions, PROBE_OPTIONS } from "./options.js";

export function checkCurrentOptions(options: CurrentOptions): void {
  checkOptions("simulateCurrent", options, CURRENT_OPTIONS);
  if (options.listFaults && options.model === "iddt-path") {
    throw new InputError(
      "path faults are counted, never listed",
      "Leave out `listFaults`, or choose another model",
    );
  }

  refuseTogether(options, "open", ["slow", "by", "edge"]);
  refuseTogether(options, "margin", ["good"]);
  refuseAlone(options, "open", ["resistance"]);
  refuseAlone(options, "resistance", ["open"]);
  refuseAlone(options, "slow", ["by"]);
  refuseAlone(options, "by", ["slow"]);
  refuseAlone(options, "edge", ["slow"]);
  refuseAlone(options, "sigmas", ["good"]);
  for (const name of PROBE_OPTIONS) refuseAlone(options, name, ["measured", "good"]);
}

export function simulatorOptions(chip: Chip, options: CurrentOptions): SimulatorOptions {
  const { technology: input, gateDelays, delayMode, maxEvents, threshold } = options;
  const technology =
    input === undefined ? undefined : parseTechnology(textOf(input), { file: fileOf(input) });
  const simulation = { technology, delayMode, maxEvents, threshold, delays: chip.delays };
  if (gateDelays === undefined) return simulation;

  const { delays } = new CurrentSimulator(chip.circuit, simulation).timing;
  return { ...simulation, delays: withGateDelays(chip.circuit, delays, gateDelays) };
}

export function defectOf(
  circuit: Circuit,
  { open, resistance, slow, by, edge }: CurrentOptions,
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

export function readWaveform(input: Input, options: CurrentOptions, job: RunningJob): Waveform {
  const { channel, shunt, timeUnit, valueUnit, launchAt: launch, baseline } = options;
  const probe = { channel, shunt, timeUnit, valueUnit, launch, baseline };
  return parseWaveformCsv(textOf(input), { ...probe, file: fileOf(input), onWarning: job.warn });
}
