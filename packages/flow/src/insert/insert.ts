import { checkedCount, oneOf } from "@atspeed/circuit";
import { flatten } from "@atspeed/design";
import { writeModules } from "@atspeed/netlist-io";
import { writeProtocol } from "@atspeed/pattern-io";
import { findProtocol, type Protocol } from "@atspeed/scan";
import {
  type InsertOptions,
  type Insertion,
  insertScan as insert,
  type SdcOptions,
  writeScanDef,
  writeSdc,
} from "@atspeed/scan-insert";
import type { ChipOptions } from "../chip/load.js";
import { JOB_OPTIONS, type JobOptions, type Result, startJob } from "../job/job.js";
import { checkOptions, refuseAlone } from "../job/options.js";
import { type PinOptions, sharedPinsOf } from "./shared-pins.js";
import { readSource, type SourceOptions } from "./source.js";
import { summaryOf } from "./summary.js";
import { testPointsFor } from "./test-points.js";
import { traceInserted } from "./trace.js";

export interface ScanInsertionOptions
  extends
    SourceOptions,
    PinOptions,
    Pick<ChipOptions, "period">,
    Pick<InsertOptions, "exclude" | "launchGroups">,
    JobOptions {
  /** At most this many test points: those that buy the most coverage per area. */
  readonly testPoints?: number;
}

export const INSERT_OPTIONS = [
  "netlist",
  "format",
  "top",
  "libraries",
  "cells",
  "defines",
  "blackBoxes",
  "cellAliases",
  "yosys",
  "period",
  "chains",
  "exclude",
  "dontUse",
  "launchGroups",
  "testPoints",
  "clockController",
  "testMode",
  "sharedEnable",
  "sharedIns",
  "sharedOuts",
  "sharedClock",
  "sharedTrigger",
  "preset",
  ...JOB_OPTIONS,
] as const;

export interface ScanInsertion extends Result, Omit<Insertion, "flat"> {
  /** The name of the top module. */
  readonly top: string;
  /** The design with scan. `loadChip` reads it, and finds its protocol unaided. */
  readonly verilog: string;
  /** To give `loadChip` in the rare case that it cannot tell the shared scan enable by itself. */
  readonly scanEnables?: ChipOptions["scanEnables"];
  /** For RTL: Yosys's netlist, to which `verilog` is proved equal. */
  readonly synthesised?: string;
  /** The protocol, for other test generators. */
  spf(): string;
  sdc(mode: SdcOptions["mode"]): string;
  scanDef(): string;
}

export async function insertScan(options: ScanInsertionOptions): Promise<ScanInsertion> {
  checkOptions("insertScan", options, INSERT_OPTIONS);
  if (options.preset !== undefined) oneOf("`preset`", options.preset, ["tiny-tapeout"]);
  for (const name of ["sharedClock", "sharedTrigger"] as const)
    refuseAlone(options, name, ["clockController"]);
  const job = startJob(options);
  const { period, chains, exclude, dontUse, launchGroups, clockController } = options;
  options.signal?.throwIfAborted();

  const source = await readSource(options, job);
  const netlist = source.read();
  const sharedPins = sharedPinsOf(options, () => {
    const flat = flatten(netlist, source.cells);
    return { flat, protocol: findProtocol(flat) };
  });
  const inserting = { ...source.cells, chains, exclude, dontUse, launchGroups, clockController, sharedPins };

  const most = checkedCount("`testPoints`", options.testPoints ?? 0, 0);
  const testPoints = most > 0 ? await testPointsFor(source, inserting, most, job) : [];

  options.onProgress?.({ phase: "inserting", fraction: 0 });
  const { flat, ...insertion } = insert(netlist, { ...inserting, testPoints, onWarning: job.warn });
  if (source.synthesised !== undefined) job.note(`Yosys has synthesised module ${flat.top.name}.`);

  const { protocol, scanEnables } = traceInserted({ flat, ...insertion }, sharedPins, job);
  const { zeroInputs, steadyCells } = insertion;
  const figures = { ...insertion, protocol, scanned: scannedCount(protocol) - insertion.testCells };
  return {
    ...insertion,
    top: flat.top.name,
    scanEnables,
    verilog: writeModules(netlist),
    synthesised: source.synthesised,
    spf: () => writeProtocol(protocol.scan),
    sdc: (mode) => writeSdc(protocol.scan, { mode, period, zeroInputs, steadyCells }),
    scanDef: () => writeScanDef(flat, protocol),
    ...job.end(),
    summary: (reword) => summaryOf(figures, reword),
  };
}

function scannedCount(protocol: Protocol): number {
  const cells = protocol.scanPaths().flatMap(({ works, cells }) => (works ? cells : []));
  return cells.filter(({ kind }) => kind === "flip-flop").length;
}
