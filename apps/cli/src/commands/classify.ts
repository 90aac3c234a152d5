import { NETLIST_ARGUMENT } from "../flags/chip.js";
import { faultFlags } from "../flags/faults.js";
import { effortFlag, seedFlag } from "../flags/shared.js";
import { defineCommand } from "../frame/command.js";

export const classifyCommand = defineCommand({
  name: "classify",
  summary: "prove each fault testable or untestable",
  arguments: NETLIST_ARGUMENT,
  flags: faultFlags("classify", [effortFlag(), seedFlag()]),
  examples: [
    "classify design.v",
    "classify design.v --model transition --launch capture --status-csv faults.csv",
  ],
  action: async () => (await import("../actions/faults.js")).classify,
});
