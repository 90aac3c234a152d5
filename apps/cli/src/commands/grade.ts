import { NETLIST_ARGUMENT } from "../design/flags.js";
import { type FaultFlags, faultOptions, refuseFlagsOfOtherModels } from "../faults/options.js";
import { defineCommand } from "../frame/command.js";
import { seedOption } from "../frame/options.js";

export const gradeCommand = defineCommand({
  name: "grade",
  summary: "count exactly the faults that given patterns detect",
  description:
    "Count exactly the faults that given patterns detect. " +
    "Expected responses are compared with the circuit's, and a mismatch gives exit status 1.",
  arguments: { ...NETLIST_ARGUMENT, "<patterns>": "a pattern file or STIL, plain or gzip" },
  options: faultOptions("grade", [seedOption()]),
  examples: [
    "grade design.v design.pat",
    "grade design.v design.pat --model transition --launch capture --json",
    "grade chip.v vendor.stil --liberty cells.lib --model transition",
  ],
})
  .hook("preAction", refuseFlagsOfOtherModels)
  .action(async (netlist: string, patterns: string, flags: FaultFlags) => {
    const { grade } = await import("../faults/grade.js");
    await grade(netlist, patterns, flags);
  });
