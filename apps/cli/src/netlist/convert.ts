import type { NetlistFormat } from "@atspeed/netlist-io";
import type { DesignFlags } from "../design/flags.js";
import { designFiles, loadDesign } from "../design/load.js";
import { checkDestinations } from "../frame/output.js";
import { type OutputFlags, printResult } from "../frame/print.js";
import { netlistSaver } from "./save.js";
import { statsOf } from "./stats.js";

export interface ConvertFlags extends DesignFlags, OutputFlags {
  readonly output: string;
  readonly to?: NetlistFormat;
}

export async function convert(netlist: string, flags: ConvertFlags): Promise<void> {
  checkDestinations([flags.output], designFiles(netlist, flags));
  const save = netlistSaver(flags.output, flags.to);
  const design = await loadDesign(netlist, flags);
  save(design.circuit);
  printResult(flags, statsOf(design));
}
