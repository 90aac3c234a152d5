import { NETLIST_ARGUMENT } from "../design/flags.js";
import { type FaultFlags, faultOptions, refuseFlagsOfOtherModels } from "../faults/options.js";
import { defineCommand } from "../frame/command.js";
import { effortOption, seedOption } from "../frame/options.js";

export const classifyCommand = defineCommand({
  name: "classify",
  summary: "prove each fault testable or untestable",
  arguments: NETLIST_ARGUMENT,
  options: faultOptions("classify", [effortOption(), seedOption()]),
  examples: [
    "classify design.v",
    "classify design.v --model transition --launch capture --status-csv faults.csv",
  ],
})
  .hook("preAction", refuseFlagsOfOtherModels)
  .action(async (netlist: string, flags: FaultFlags) => {
    const { classify } = await import("../faults/classify.js");
    await classify(netlist, flags);
  });
