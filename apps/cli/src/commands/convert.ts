import { chipFlags, NETLIST_ARGUMENT } from "../flags/chip.js";
import { commandFlag, outputFile } from "../flags/flag.js";
import { defineCommand } from "../frame/command.js";

export const convertCommand = defineCommand({
  name: "convert",
  summary: "write a netlist in another format",
  arguments: NETLIST_ARGUMENT,
  flags: [
    outputFile("-o, --output <file>", "a name that ends in .bench, .v, .blif, .aig or .aag; add .gz for gzip")
      .makeOptionMandatory()
      .common(),
    commandFlag("--to <format>", "the format to write (default: told from that name)")
      .choices(["bench", "verilog", "blif", "aiger", "aiger-ascii"])
      .common(),
    commandFlag("--keep-cells", "write Verilog with the cells and hierarchy, not plain gates").common(),
    ...chipFlags(),
  ],
  examples: [
    "convert design.v -o design.bench",
    "convert chip.v --liberty cells.lib -o chip.aig",
    "convert chip.v --keep-cells -o copy.v",
  ],
  action: async () => (await import("../actions/netlist.js")).convert,
});
