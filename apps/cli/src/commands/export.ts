import { designOptions, NETLIST_ARGUMENT } from "../design/flags.js";
import { defineCommand } from "../frame/command.js";
import { testModeOptions } from "../frame/options.js";
import type { ExportFlags } from "../patterns/export.js";
import { inputLaunchOption, saveOptions } from "../patterns/flags.js";

export const exportCommand = defineCommand({
  name: "export",
  summary: "write existing tests as STIL, a testbench or a pattern file",
  arguments: { ...NETLIST_ARGUMENT, "<patterns>": "a pattern file or STIL, plain or gzip" },
  options: [...saveOptions(), inputLaunchOption(), ...testModeOptions(), ...designOptions()],
  examples: [
    "export chip.v chip.pat --liberty cells.lib --launch capture -o chip.stil --testbench chip_tb.v",
    "export chip.v vendor.stil --liberty cells.lib -o vendor.pat",
  ],
}).action(async (netlist: string, patterns: string, flags: ExportFlags) => {
  const { exportPatterns } = await import("../patterns/export.js");
  await exportPatterns(netlist, patterns, flags);
});
