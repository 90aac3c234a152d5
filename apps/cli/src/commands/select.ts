import { Option } from "commander";
import { designOptions, NETLIST_ARGUMENT } from "../design/flags.js";
import { reportOption } from "../flags/report.js";
import { defineCommand } from "../frame/command.js";
import {
  effortOption,
  runOptions,
  seedOption,
  sensitizationOption,
  testModeOptions,
} from "../frame/options.js";
import { integer } from "../frame/values.js";
import type { SelectFlags } from "../select/select.js";

export const selectCommand = defineCommand({
  name: "select",
  summary: "choose few paths that cross every segment of the circuit",
  description:
    "Choose few path delay faults that between them cross every run of K nodes, launched rising and falling. " +
    "Give the list to atpg --paths.",
  arguments: NETLIST_ARGUMENT,
  options: [
    new Option("--segment <k>", "the nodes in a segment").argParser(integer(1)).default(2),
    new Option("--method <name>", "minimum lists no paths; table and flags are the published methods")
      .choices(["minimum", "table", "flags"])
      .default("minimum"),
    new Option("--testable", "choose only faults that are proved testable; --sensitization implies it"),
    sensitizationOption().implies({ testable: true }),
    new Option("-o, --output <file>", "write the faults as a path list"),
    new Option("--uncovered-csv <file>", "write the segments that stay uncovered, and why"),
    reportOption(),
    effortOption(),
    seedOption(),
    ...testModeOptions(),
    ...designOptions(),
    ...runOptions(),
  ],
  examples: ["select design.v --segment 2", "select design.v --testable --launch capture -o design.paths"],
}).action(async (netlist: string, flags: SelectFlags) => {
  const { select } = await import("../select/select.js");
  await select(netlist, flags);
});
