import { oneOf } from "@atspeed/circuit";
import { flatten } from "@atspeed/design";
import { parseLiberty } from "@atspeed/liberty";
import { readModules, writeModules } from "@atspeed/netlist-io";
import { writeProtocol } from "@atspeed/pattern-io";
import { findProtocol, type Protocol } from "@atspeed/scan";
import {
  type Insertion,
  insertScan as insert,
  type SdcOptions,
  writeScanDef,
  writeSdc,
} from "@atspeed/scan-insert";
import type { ChipOptions } from "../chip/load.js";
import { contentOf, fileOf } from "../job/input.js";
import { JOB_OPTIONS, type JobOptions, type Result, startJob } from "../job/job.js";
import { checkOptions, mapOf } from "../job/options.js";
import { type PinOptions, sharedPinsOf } from "./shared-pins.js";
import { summaryOf } from "./summary.js";

type Reading = Pick<
  ChipOptions,
  "netlist" | "format" | "top" | "libraries" | "blackBoxes" | "cellAliases" | "period"
>;

export interface ScanInsertionOptions extends Reading, PinOptions, JobOptions {
  /** Flip-flops to leave off the chains, by the path of their instance. `*` stands for any text. */
  readonly exclude?: readonly string[];
  /** Cells not to add, besides those that the library marks. */
  readonly dontUse?: readonly string[];
}

const OPTIONS = [
  "netlist",
  "format",
  "top",
  "libraries",
  "blackBoxes",
  "cellAliases",
  "period",
  "chains",
  "exclude",
  "dontUse",
  "testMode",
  "sharedEnable",
  "sharedIns",
  "sharedOuts",
  "preset",
  ...JOB_OPTIONS,
] as const;

export interface ScanInsertion extends Result, Omit<Insertion, "flat"> {
  /** The design with scan. `loadChip` reads it, and finds its protocol unaided. */
  readonly verilog: string;
  /** The protocol, for other test generators. */
  spf(): string;
  sdc(mode: SdcOptions["mode"]): string;
  scanDef(): string;
}

export function insertScan(options: ScanInsertionOptions): ScanInsertion {
  checkOptions("insertScan", options, OPTIONS);
  if (options.preset !== undefined) oneOf("`preset`", options.preset, ["tiny-tapeout"]);
  const job = startJob(options);
  const { netlist: source, format, top, blackBoxes, period, chains, exclude, dontUse } = options;
  options.signal?.throwIfAborted();

  const libraries = [options.libraries ?? []]
    .flat()
    .map((input) => parseLiberty(contentOf(input), { file: fileOf(input) }));
  const cells = {
    libraries,
    top,
    blackBoxes,
    cellAliases: options.cellAliases && mapOf(options.cellAliases),
  };
  const netlist = readModules(contentOf(source), { file: fileOf(source), format });
  const sharedPins = sharedPinsOf(options, () => {
    const flat = flatten(netlist, cells);
    return { flat, protocol: findProtocol(flat) };
  });

  options.onProgress?.({ phase: "inserting", fraction: 0 });
  const { flat, ...insertion } = insert(netlist, {
    ...cells,
    chains,
    exclude,
    dontUse,
    sharedPins,
    onWarning: job.warn,
  });

  // Traced with no hint, as every later job will, by code that knows nothing of what was inserted.
  const protocol = findProtocol(flat);
  const traced = protocol.scan.chains.reduce((sum, chain) => sum + chain.cells.length, 0);
  const stitched = insertion.chains.reduce((sum, length) => sum + length, 0);
  if (traced < stitched)
    job.fail(`${stitched} cells were stitched, and ${traced} are found on chains. \`checkChip\` says why.`);

  const figures = { ...insertion, protocol, scanned: scannedCount(protocol) - insertion.testCells };
  return {
    ...insertion,
    verilog: writeModules(netlist),
    spf: () => writeProtocol(protocol.scan),
    sdc: (mode) => writeSdc(protocol.scan, { mode, period, zeroInputs: insertion.zeroInputs }),
    scanDef: () => writeScanDef(flat, protocol),
    ...job.end(),
    summary: (reword) => summaryOf(figures, reword),
  };
}

function scannedCount(protocol: Protocol): number {
  const cells = protocol.scanPaths().flatMap(({ works, cells }) => (works ? cells : []));
  return cells.filter(({ kind }) => kind === "flip-flop").length;
}
