import { NETLIST_ARGUMENT } from "../design/flags.js";
import type { AtpgFlags } from "../faults/atpg.js";
import { faultOptions, refuseFlagsOfOtherModels } from "../faults/options.js";
import { defineCommand } from "../frame/command.js";
import { effortOption, fillOption, seedOption } from "../frame/options.js";
import { saveOptions } from "../patterns/flags.js";

export const atpgCommand = defineCommand({
  name: "atpg",
  summary: "generate tests, and report their exact coverage",
  description:
    "Generate tests, simulate them, and report their exact coverage. " +
    "Ctrl-C or --time-limit ends the search and writes what has been found so far.",
  arguments: NETLIST_ARGUMENT,
  options: faultOptions("atpg", [...saveOptions(), effortOption(), fillOption(), seedOption()]),
  examples: [
    "atpg design.v -o design.pat",
    "atpg design.v --launch capture --time-limit 60 -o design.pat",
    "atpg design.v --model transition --min-coverage 99% -o design.pat",
    "atpg chip.v --liberty cells.lib --launch capture -o chip.stil --testbench chip_tb.v",
  ],
})
  .hook("preAction", refuseFlagsOfOtherModels)
  .action(async (netlist: string, flags: AtpgFlags) => {
    const { atpg } = await import("../faults/atpg.js");
    await atpg(netlist, flags);
  });
