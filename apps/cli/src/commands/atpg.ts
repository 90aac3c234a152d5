import { NETLIST_ARGUMENT } from "../flags/chip.js";
import { faultFlags } from "../flags/faults.js";
import { flag } from "../flags/flag.js";
import { effortFlag, saveFlags, seedFlag } from "../flags/shared.js";
import { defineCommand } from "../frame/command.js";

const fill = flag("--fill <how>", "values for the inputs that a test does not need")
  .choices(["random", "0", "1", "adjacent", "x"])
  .default("random");

export const atpgCommand = defineCommand({
  name: "atpg",
  summary: "generate tests, and report their exact coverage",
  description:
    "Generate tests, simulate them, and report their exact coverage. " +
    "Ctrl-C or --time-limit ends the search and writes what has been found so far.",
  arguments: NETLIST_ARGUMENT,
  flags: faultFlags("atpg", [...saveFlags(), effortFlag(), fill, seedFlag()]),
  examples: [
    "atpg design.v -o design.pat",
    "atpg design.v --launch capture --time-limit 60 -o design.pat",
    "atpg design.v --model transition --min-coverage 99% -o design.pat",
    "atpg chip.v --liberty cells.lib --launch capture -o chip.stil --testbench chip_tb.v",
  ],
  action: async () => (await import("../actions/faults.js")).atpg,
});
