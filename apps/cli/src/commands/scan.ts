import { outputFile, underHeading } from "../flags/flag.js";
import { DESIGN_ARGUMENT, insertionFlags } from "../flags/insertion.js";
import { jobsFlag, timeLimitFlag } from "../flags/shared.js";
import { defineCommand } from "../frame/command.js";

export const scanCommand = defineCommand({
  name: "scan",
  summary: "insert scan chains, and prove that the design is unchanged",
  description:
    "Insert scan chains, mend what would keep tests from the logic, " +
    "and prove that the design works as before while its test inputs are 0.",
  arguments: DESIGN_ARGUMENT,
  flags: [
    outputFile("-o, --output <file>", "the Verilog with scan").makeOptionMandatory().common(),
    ...underHeading("Files for other tools", [
      outputFile("--spf <file>", "the protocol, for a test generator").common(),
      outputFile("--scan-def <file>", "the chains, for a placer").common(),
      outputFile("--functional-sdc <file>", "constraints to add for normal use"),
      outputFile("--shift-sdc <file>", "constraints for shifting"),
      outputFile("--capture-sdc <file>", "constraints for at-speed tests"),
    ]),
    ...insertionFlags(),
    ...underHeading("Running", [
      jobsFlag(),
      timeLimitFlag("stop synthesis, or the choice of test points, then"),
    ]),
  ],
  examples: [
    "scan chip.v --liberty cells.lib -o chip_scan.v",
    "scan tt_um_mine.v --liberty cells.lib --preset tiny-tapeout --test-mode 'ui_in[7]' -o tt_um_scan.v",
  ],
  action: async () => (await import("../actions/scan.js")).scan,
});
