import type { Circuit, Delays } from "@atspeed/circuit";
import {
  estimateDelays,
  parseDesign,
  parseLiberty,
  type ParseOptions,
  parseSdf,
  type ScanDesign,
} from "@atspeed/netlist-io";

import { note, warn } from "../frame/terminal.js";
import type { DesignFlags } from "./flags.js";
import { readDesignFile } from "./read.js";

export interface Design {
  readonly file: string;
  readonly circuit: Circuit;
  /** Present for a Verilog netlist. */
  readonly scan?: ScanDesign;
  /** In ns. Absent when nothing gives any: use `unitDelays`. */
  readonly delays?: Delays;
  /** From `--period`, in the unit of the delays. */
  readonly period?: number;
  /** Of the library cells, in their library's unit. */
  readonly area?: number;
  /** What was found, assumed and left out. Already printed. */
  readonly notes: readonly string[];
}

function structureOptions(flags: DesignFlags): ParseOptions {
  return {
    top: flags.top,
    blackBoxes: flags.blackBox,
    cellAliases: flags.cellAlias,
    clocks: flags.clock,
    domains: flags.domain,
    resets: flags.reset,
    scanEnables: flags.scanEnable,
    scanIns: flags.scanIn,
    scanOuts: flags.scanOut,
    ties: flags.tie,
  };
}

export function loadDesign(file: string, flags: DesignFlags): Promise<Design> {
  const { format, assumeFullScan, sdf, period } = flags;
  const libraries = flags.liberty?.map((each) => parseLiberty(readDesignFile(each), { file: each }));
  const structure = structureOptions(flags);
  const design = parseDesign(() => readDesignFile(file), {
    ...structure,
    file,
    format,
    libraries,
    assumeFullScan,
    onWarning: warn,
  });
  const { circuit, scan, area, notes } = design;
  if (design.format !== "verilog" && design.format !== "blif" && Object.values(structure).some(Boolean)) {
    warn(
      `${file}: the flags for modules, cells, clocks and scan apply only to Verilog and BLIF. To hold an input, use --constrain.`,
    );
  }
  if (flags.sdfCorner && sdf === undefined) warn("--sdf-corner has no effect without --sdf.");
  for (const line of notes) note(line);

  let delays =
    sdf === undefined
      ? undefined
      : parseSdf(readDesignFile(sdf), design, { file: sdf, corner: flags.sdfCorner, onWarning: warn }).delays;
  // Most runs never ask for delays, so they are estimated on first use.
  let toEstimate = !delays && libraries ? design : undefined;
  return Promise.resolve({
    ...{ file, circuit, scan, period, area, notes },
    get delays() {
      if (!toEstimate) return delays;
      delays = estimateDelays(toEstimate, { onWarning: warn });
      toEstimate = undefined;
      if (delays) note("No --sdf: delays are estimated from the Liberty tables, without wires.");
      return delays;
    },
  });
}

/** The files that `loadDesign` reads, which no output may replace. */
export function designFiles(file: string, { liberty = [], sdf }: DesignFlags): string[] {
  return [file, ...liberty, ...(sdf === undefined ? [] : [sdf])];
}
