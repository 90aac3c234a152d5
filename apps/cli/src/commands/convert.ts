import { Option } from "commander";
import { designOptions, NETLIST_ARGUMENT } from "../design/flags.js";
import { defineCommand } from "../frame/command.js";
import type { ConvertFlags } from "../netlist/convert.js";

export const convertCommand = defineCommand({
  name: "convert",
  summary: "write a netlist in another format",
  arguments: NETLIST_ARGUMENT,
  options: [
    new Option(
      "-o, --output <file>",
      "a name that ends in .bench, .v, .blif, .aig or .aag; add .gz for gzip",
    ).makeOptionMandatory(),
    new Option("--to <format>", "the format to write (default: told from that name)").choices([
      "bench",
      "verilog",
      "blif",
      "aiger",
      "aiger-ascii",
    ]),
    ...designOptions(),
  ],
  examples: ["convert design.v -o design.bench", "convert chip.v --liberty cells.lib -o chip.aig"],
}).action(async (netlist: string, flags: ConvertFlags) => {
  const { convert } = await import("../netlist/convert.js");
  await convert(netlist, flags);
});
