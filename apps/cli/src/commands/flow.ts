import { commandFlag, flag, underHeading } from "../flags/flag.js";
import { DESIGN_ARGUMENT, insertionFlags } from "../flags/insertion.js";
import { effortFlag, jobsFlag, seedFlag, timeLimitFlag } from "../flags/shared.js";
import { fraction } from "../flags/values.js";
import { defineCommand } from "../frame/command.js";

export const flowCommand = defineCommand({
  name: "flow",
  summary: "go from RTL or a plain netlist to a chip with scan and its tests",
  description:
    "Synthesise the design if it is RTL, insert scan, and generate stuck-at and transition tests. " +
    "The folder gets the netlist, STIL, testbenches, files for layout and a report.",
  arguments: DESIGN_ARGUMENT,
  flags: [
    commandFlag("-o, --output <folder>", "where the files go; it is made if need be")
      .makeOptionMandatory()
      .common(),
    flag("--pin-tables", "also write the tests as pin values per cycle"),
    flag("--min-signoff <fraction>", "exit with status 1 if stuck-at sign-off coverage is lower").argParser(
      fraction,
    ),
    ...insertionFlags(),
    ...underHeading("Running", [
      effortFlag(),
      seedFlag(),
      jobsFlag(),
      timeLimitFlag("stop then, and write the tests that have been found"),
    ]),
  ],
  examples: [
    "flow cpu.v alu.v --top cpu --liberty cells.lib -o cpu_tests",
    "flow chip_gates.v --liberty cells.lib --period 2.5 --clock-controller -o chip_tests",
    "flow project.v --liberty sky130.lib --preset tiny-tapeout --test-mode 'ui_in[7]' -o tests",
  ],
  action: async () => (await import("../actions/scan.js")).flow,
});
