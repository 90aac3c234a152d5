import type { Circuit, Delays } from "@atspeed/circuit";
import { parseNetlist, type ScanDesign } from "@atspeed/netlist-io";
import { readInput } from "../frame/input.js";
import { warn } from "../frame/terminal.js";
import type { DesignFlags } from "./flags.js";

export interface Design {
  readonly file: string;
  readonly circuit: Circuit;
  /** Present for a Verilog netlist. */
  readonly scan?: ScanDesign;
  /** Absent when nothing gives any: use `unitDelays`. */
  readonly delays?: Delays;
}

export function loadDesign(file: string, flags: DesignFlags): Promise<Design> {
  const circuit = parseNetlist(readInput(file), { file, format: flags.format, onWarning: warn });
  return Promise.resolve({ file, circuit });
}

/** The files that `loadDesign` reads, which no output may replace. */
export function designFiles(file: string, flags: DesignFlags): string[] {
  void flags;
  return [file];
}
