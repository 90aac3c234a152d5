// Loaded for every `--help`: import nothing heavy here.
import type { NetlistFormat } from "@atspeed/netlist-io";
import { Option } from "commander";
import { underHeading } from "../frame/command.js";

export interface DesignFlags {
  readonly format?: NetlistFormat;
}

export const NETLIST_ARGUMENT = { "<netlist>": "the circuit: .bench, Verilog, BLIF or AIGER, plain or gzip" };

export function designOptions(): Option[] {
  return underHeading("Reading the netlist", [
    new Option("--format <format>", "its format (default: told from the file)").choices([
      "bench",
      "verilog",
      "blif",
      "aiger",
    ]),
  ]);
}
