import { type Delays, locate } from "@atspeed/circuit";
import {
  type Design,
  estimateDelays,
  type Library,
  parseDesign,
  parseLiberty,
  type ParseOptions,
  parseSdf,
} from "@atspeed/netlist-io";
import { contentOf, fileOf, includeOf, type Input, sourceOf } from "../job/input.js";
import { JOB_OPTIONS, type JobOptions, type RunningJob, startJob } from "../job/job.js";
import { checkOptions, type Levels, levelsOf, mapOf } from "../job/options.js";
import { type ChipTimingOptions, loadTiming } from "../timing/load.js";
import type { Chip } from "./chip.js";
import { checkDeclaredChains, type DeclaredProtocol, readProtocol, withProtocol } from "./protocol.js";
import { modelsOf, preprocessingOf, type VerilogOptions } from "./verilog.js";

type AsInTheReader = Pick<
  ParseOptions,
  "format" | "top" | "blackBoxes" | "clocks" | "domains" | "scanIns" | "scanOuts" | "assumeFullScan"
>;

export interface ChipOptions extends AsInTheReader, VerilogOptions, ChipTimingOptions, JobOptions {
  /** bench, Verilog, BLIF or AIGER. */
  readonly netlist: Input;
  /** Liberty files. */
  readonly libraries?: readonly Input[];
  /** For each cell that the libraries lack, the one to use in its place. */
  readonly cellAliases?: ReadonlyMap<string, string> | Readonly<Record<string, string>>;
  /** Each with the level at which it resets. */
  readonly resets?: Levels;
  /** Each with the level at which it shifts. */
  readonly scanEnables?: Levels;
  /** Ports that keep one level, such as a test mode. */
  readonly ties?: Levels;
  /** A STIL protocol file (SPF), or STIL patterns. It gives the clocks, held ports, chains and set-up that no option does. */
  readonly protocol?: Input;
}

export const CHIP_OPTIONS = [
  "netlist",
  "format",
  "top",
  "libraries",
  "cells",
  "defines",
  "blackBoxes",
  "cellAliases",
  "sdf",
  "sdfCorner",
  "sdc",
  "sdcEnvironment",
  "period",
  "clocks",
  "domains",
  "resets",
  "scanEnables",
  "scanIns",
  "scanOuts",
  "ties",
  "protocol",
  "assumeFullScan",
  ...JOB_OPTIONS,
] as const;

/** Reads a netlist and its libraries, and traces its clocks and chains. Half a chip is no use, so an abort rejects. */
export async function loadChip(options: ChipOptions): Promise<Chip> {
  checkOptions("loadChip", options, CHIP_OPTIONS);
  const declared = options.protocol === undefined ? undefined : await readProtocol(options.protocol);
  const job = startJob(options);
  const { sdf, sdfCorner, period, signal } = options;

  signal?.throwIfAborted();
  options.onProgress?.({ phase: "loading", fraction: 0 });
  const libraries = options.libraries && readLibraries(options.libraries);
  const [design, readWith] = readDesign(
    options,
    [...(libraries ?? []), ...modelsOf(options, job.warn)],
    declared,
    job,
  );
  const { circuit, scan, flat, protocol, area, notes } = design;
  if (sdfCorner && sdf === undefined) job.warn("`sdfCorner` has no effect without `sdf`.");
  for (const line of notes) job.note(line);
  if (declared && !options.assumeFullScan) checkDeclaredChains(declared, design, job);

  const [declaredChains, assumesFullScan] = [declared?.chains, options.assumeFullScan];
  const chip = {
    circuit,
    scan,
    flat,
    protocol,
    period,
    area,
    notes,
    declaredChains,
    assumesFullScan,
    readWith,
  };
  const timing = loadTiming(design, options, job);
  if (timing) return { ...chip, timing, period: timing.period, delays: timing.delays };
  if (sdf !== undefined) {
    const reading = { file: fileOf(sdf), corner: sdfCorner, onWarning: job.warn };
    return { ...chip, delays: parseSdf(contentOf(sdf), design, reading).delays };
  }
  if (!libraries) return chip;

  const estimated = estimatedOnFirstUse(design, job);
  return {
    ...chip,
    get delays() {
      return estimated();
    },
  };
}

export function readLibraries(inputs: readonly Input[]): Library[] {
  return [inputs]
    .flat()
    .map((input) => parseLiberty(contentOf(input), { file: fileOf(input), include: includeOf(input) }));
}

function readDesign(
  options: ChipOptions,
  libraries: Library[],
  declared: DeclaredProtocol | undefined,
  job: RunningJob,
): [Design, ParseOptions] {
  const { netlist, format, assumeFullScan, top, blackBoxes, clocks, domains, scanIns, scanOuts } = options;
  const structure: ParseOptions = {
    top,
    blackBoxes,
    clocks,
    domains,
    scanIns,
    scanOuts,
    cellAliases: options.cellAliases && mapOf(options.cellAliases),
    resets: levelsOf("resets", options.resets),
    scanEnables: levelsOf("scanEnables", options.scanEnables),
    ties: levelsOf("ties", options.ties),
  };

  const source = sourceOf(netlist);
  const file = fileOf(netlist);
  const readWith = {
    ...(declared ? withProtocol(structure, declared) : structure),
    libraries,
    assumeFullScan,
  };
  const design = parseDesign(source, {
    ...readWith,
    ...preprocessingOf(netlist, options.defines),
    file,
    format,
    onWarning: job.warn,
  });

  const hasCells = design.format === "verilog" || design.format === "blif";
  if (!hasCells && (declared || Object.values(structure).some(Boolean))) {
    job.warn(
      `${locate({ file })}the options for modules, cells, clocks and scan apply only to Verilog and BLIF. To hold an input, use \`constraints\`.`,
    );
  }
  return [design, readWith];
}

/** Estimating is slow, and most jobs never ask for delays. The design is let go once it has served. */
function estimatedOnFirstUse(design: Design | undefined, job: RunningJob): () => Delays | undefined {
  let delays: Delays | undefined;
  return () => {
    if (!design) return delays;
    delays = estimateDelays(design, { onWarning: job.warn });
    design = undefined;
    if (delays) job.note("No `sdf`: delays are estimated from the Liberty tables, without wires.");
    return delays;
  };
}
