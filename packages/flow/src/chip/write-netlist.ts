import { type NetlistFormat, writeNetlist as writeCircuit } from "@atspeed/netlist-io";
import { LISTENERS, type Listeners } from "../job/job.js";
import { checkOptions } from "../job/options.js";
import type { Chip } from "./chip.js";

export interface NetlistOptions extends Listeners {
  readonly format: NetlistFormat;
}

/** The circuit of a chip, of a transform or of a multiplier as a netlist: bytes for binary AIGER, else text. */
export function writeNetlist(
  chip: Pick<Chip, "circuit" | "flat">,
  options: NetlistOptions,
): string | Uint8Array {
  checkOptions("writeNetlist", options, ["format", ...LISTENERS]);
  return writeCircuit(chip.circuit, {
    format: options.format,
    flat: chip.flat,
    onWarning: options.onWarning,
  });
}
