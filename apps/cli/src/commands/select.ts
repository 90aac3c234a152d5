import { chipFlags, NETLIST_ARGUMENT } from "../flags/chip.js";
import { flag, outputFile, underHeading } from "../flags/flag.js";
import {
  effortFlag,
  inputLaunchFlag,
  modeFlags,
  reportFlag,
  runFlags,
  seedFlag,
  sensitizationFlag,
} from "../flags/shared.js";
import { integer } from "../flags/values.js";
import { defineCommand } from "../frame/command.js";

export const selectCommand = defineCommand({
  name: "select",
  summary: "choose few paths that cross every segment of the circuit",
  description:
    "Choose few path delay faults that between them cross every run of K nodes, launched rising and falling. " +
    "Give the list to atpg --paths.",
  arguments: NETLIST_ARGUMENT,
  flags: [
    flag("--segment <k>", "the nodes in a segment").argParser(integer(1)).default(2).common(),
    flag("--method <name>", "minimum lists no paths; table and flags are the published methods")
      .choices(["minimum", "table", "flags"])
      .default("minimum"),
    flag("--testable", "choose only faults that are proved testable; --sensitization implies it").common(),
    sensitizationFlag().implies({ testable: true }),
    outputFile("-o, --output <file>", "write the faults as a path list").common(),
    outputFile("--uncovered-csv <file>", "write the segments that stay uncovered, and why"),
    reportFlag(),
    effortFlag(),
    seedFlag(),
    ...modeFlags(),
    ...underHeading("What the tester can do", [inputLaunchFlag()]),
    ...chipFlags(),
    ...runFlags(),
  ],
  examples: ["select design.v --segment 2", "select design.v --testable --launch capture -o design.paths"],
  action: async () => (await import("../actions/paths.js")).select,
});
