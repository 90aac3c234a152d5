import { chipFlags, NETLIST_ARGUMENT } from "../flags/chip.js";
import { flag, outputFile } from "../flags/flag.js";
import {
  effortFlag,
  modeFlags,
  MOST_PATHS,
  reportFlag,
  runFlags,
  sensitizationFlag,
} from "../flags/shared.js";
import { integer } from "../flags/values.js";
import { defineCommand } from "../frame/command.js";

export const pathsCommand = defineCommand({
  name: "paths",
  summary: "list the longest paths, and whether each is testable",
  description:
    "List the longest path delay faults, each with its status and, if it is untestable, the conditions that " +
    "contradict each other. Lengths are in gates, or in ns with --sdf or --liberty.",
  arguments: NETLIST_ARGUMENT,
  flags: [
    flag("--longest <n>", "how many to list").argParser(integer(1, MOST_PATHS)).default(10).common(),
    flag("--testable", "list only testable ones").common(),
    outputFile("-o, --output <file>", "write them as a $path file, for atpg --paths").common(),
    outputFile("--false-paths <file>", "write those that are proved untestable as SDC, for review"),
    reportFlag(),
    sensitizationFlag(),
    effortFlag(),
    ...modeFlags(),
    ...chipFlags(),
    ...runFlags(),
  ],
  examples: [
    "paths design.v --longest 20",
    "paths design.v --liberty cells.lib --sdf design.sdf --period 2.5 --longest 100 --testable",
  ],
  action: async () => (await import("../actions/paths.js")).paths,
});
