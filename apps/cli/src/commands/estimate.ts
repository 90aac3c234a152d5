import { NETLIST_ARGUMENT } from "../design/flags.js";
import { type EstimateFlags, estimateOptions, refuseMisplacedFlags } from "../estimate/flags.js";
import { defineCommand } from "../frame/command.js";

export const estimateCommand = defineCommand({
  name: "estimate",
  summary: "estimate the test coverage of given patterns from a sample, with its error",
  description:
    "Estimate the test coverage of given patterns where there are too many faults to classify. " +
    "The detected faults are counted exactly; a sample shows how many of the others are untestable.",
  arguments: { ...NETLIST_ARGUMENT, "<patterns>": "a pattern file" },
  options: estimateOptions(),
  examples: [
    "estimate design.v design.pat --sample 2000",
    "estimate design.v design.pat --precision 0.5% --weight gates",
    "estimate design.v design.pat --model transition --launch capture --rate 10%",
  ],
})
  .hook("preAction", refuseMisplacedFlags)
  .action(async (netlist: string, patterns: string, flags: EstimateFlags) => {
    const { estimate } = await import("../estimate/estimate.js");
    await estimate(netlist, patterns, flags);
  });
