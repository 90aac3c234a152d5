import { Option } from "commander";
import { designOptions, NETLIST_ARGUMENT } from "../design/flags.js";
import { MOST_PATHS } from "../flags/path.js";
import { reportOption } from "../flags/report.js";
import { defineCommand } from "../frame/command.js";
import { effortOption, runOptions, sensitizationOption, testModeOptions } from "../frame/options.js";
import { integer } from "../frame/values.js";
import type { PathsFlags } from "../paths/paths.js";

export const pathsCommand = defineCommand({
  name: "paths",
  summary: "list the longest paths, and whether each is testable",
  description:
    "List the longest path delay faults, each with its status and, if it is untestable, the conditions that " +
    "contradict each other. Lengths are in gates, or in ns with --sdf or --liberty.",
  arguments: NETLIST_ARGUMENT,
  options: [
    new Option("--longest <n>", "how many to list").argParser(integer(1, MOST_PATHS)).default(10),
    new Option("--testable", "list only testable ones"),
    new Option("-o, --output <file>", "write them as a $path file, for atpg --paths"),
    reportOption(),
    sensitizationOption(),
    effortOption(),
    ...testModeOptions(),
    ...designOptions(),
    ...runOptions(),
  ],
  examples: [
    "paths design.v --longest 20",
    "paths design.v --liberty cells.lib --sdf design.sdf --period 2.5 --longest 100 --testable",
  ],
}).action(async (netlist: string, flags: PathsFlags) => {
  const { paths } = await import("../paths/paths.js");
  await paths(netlist, flags);
});
