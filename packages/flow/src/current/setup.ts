// From options and files to what the current simulator takes.
import { type Circuit, InputError } from "@atspeed/circuit";
import {
  type CurrentOptions as SimulatorOptions,
  CurrentSimulator,
  type Defect,
  libraryModel,
  parseTechnology,
  parseWaveformCsv,
  type Waveform,
} from "@atspeed/iddt-sim";
import { CircuitNames, quote, someOf } from "@atspeed/netlist-io";
import type { Chip } from "../chip/chip.js";
import { fileOf, type Input, textOf } from "../job/input.js";
import type { RunningJob } from "../job/job.js";
import { checkOptions, refuseAlone, refuseTogether } from "../job/options.js";
import { gateNamed, withGateDelays } from "./gate-delays.js";
import { CURRENT_OPTIONS, type CurrentOptions, PROBE_OPTIONS } from "./options.js";

export function checkCurrentOptions(options: CurrentOptions): void {
  checkOptions("simulateCurrent", options, CURRENT_OPTIONS);
  const ofPaths = (["pathEnds", "paths", "longest"] as const).find((name) => options[name] !== undefined);
  if (ofPaths && options.model !== "iddt-path")
    throw new InputError(
      `\`${ofPaths}\` does not apply to ${options.model} faults`,
      "Give `model: iddt-path`",
    );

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

/** How the current is simulated, and what the user has to know to judge it. */
export interface CurrentModel {
  readonly simulation: SimulatorOptions;
  /** Where the voltage, capacitances and transition times come from. */
  readonly source: "library" | "technology";
  /** What draws current on the chip, and none here. */
  readonly omitted: readonly string[];
}

export function currentModelOf(chip: Chip, options: CurrentOptions, job: RunningJob): CurrentModel {
  const { technology: input, gateDelays, delayMode, maxEvents, threshold } = options;
  const { circuit, flat, protocol } = chip;
  const ofLibrary =
    flat && protocol && libraryModel({ circuit: protocol.circuit, flat, instances: protocol.instances });
  if (ofLibrary && input !== undefined)
    job.note("`technology` is given, so the libraries give only the delays.");

  const library = input === undefined ? ofLibrary : undefined;
  if (library?.withoutPower.length)
    job.warn(
      `the libraries have no power tables for ${someOf(library.withoutPower)}. A typical gate stands in.`,
    );

  const technology =
    input === undefined ? library?.technology : parseTechnology(textOf(input), { file: fileOf(input) });
  const given = {
    technology,
    electrical: library?.electrical,
    delayMode,
    maxEvents,
    threshold,
    delays: chip.delays,
  };
  const delays =
    gateDelays === undefined
      ? chip.delays
      : withGateDelays(circuit, new CurrentSimulator(circuit, given).timing.delays, gateDelays);

  const ofFlipFlops = library ? "flip-flops apart from their outputs" : "flip-flops";
  const clocked = circuit.flipFlopCount > 0 ? ["clock tree", ofFlipFlops] : [];
  return {
    simulation: { ...given, delays },
    source: library ? "library" : "technology",
    omitted: [...clocked, ...(library ? ["wires", "loads on outputs"] : []), "leakage"],
  };
}

export function defectOf(
  circuit: Circuit,
  { open, resistance, slow, by, edge }: CurrentOptions,
): Defect | undefined {
  const names = new CircuitNames(circuit);
  if (open !== undefined) return { kind: "open", ...lineNamed(names, open), size: resistance! };
  if (slow === undefined) return undefined;

  const line = lineNamed(names, slow);
  const isBranch = line.pin !== undefined || line.endpoint !== undefined;
  return { kind: "delay", ...(isBranch ? line : { net: gateNamed(names, slow) }), edge, size: by! };
}

/** An output that has its net's name is told from the stem by `/out`. */
function lineNamed(names: CircuitNames, name: string): { net: number; pin?: number; endpoint?: number } {
  const { fanin, endpoints } = names.circuit;
  const { net, pin, endpoint } = names.find(name) ?? {};
  if (net !== undefined) return { net };
  if (pin !== undefined) return { net: fanin[pin], pin };

  const end =
    endpoint ?? (name.endsWith("/out") ? names.find(name.slice(0, -"/out".length))?.endpoint : undefined);
  if (end !== undefined) return { net: endpoints[end], endpoint: end };
  throw new InputError(
    `${quote(name)} is no net and no gate's pin`,
    "Name a net, or a pin such as n5/in2, q/D or z/out",
  );
}

export function readWaveform(
  input: Input,
  options: CurrentOptions,
  job: RunningJob,
  onDoubt: (message: string) => void,
): Waveform {
  const { channel, shunt, timeUnit, valueUnit, launchAt: launch, baseline, invert } = options;
  const probe = { channel, shunt, timeUnit, valueUnit, launch, baseline, invert, onDoubt };
  return parseWaveformCsv(textOf(input), { ...probe, file: fileOf(input), onWarning: job.warn });
}
