import { readingFlags } from "../flags/chip.js";
import { flag, outputFile, underHeading } from "../flags/flag.js";
import { integer, repeatable } from "../flags/values.js";
import { defineCommand } from "../frame/command.js";

export const scanCommand = defineCommand({
  name: "scan",
  summary: "insert scan chains, and prove that the design is unchanged",
  description:
    "Insert scan chains, mend what would keep tests from the logic, " +
    "and prove that the design works as before while its test inputs are 0.",
  arguments: { "<netlist>": "a Verilog or BLIF netlist of cells, plain or gzip" },
  flags: [
    outputFile("-o, --output <file>", "the Verilog with scan").makeOptionMandatory().common(),
    flag("--chains <n>", "how many (default: one per 500 flip-flops)")
      .argParser(integer(1, 100_000))
      .common(),
    flag("--exclude <instance>", "leave these flip-flops out; * matches any text (repeatable)")
      .argParser(repeatable)
      .common(),
    flag("--dont-use <cell>", "never add these cells; * matches any text (repeatable)").argParser(repeatable),
    ...underHeading("Sharing ports, in place of adding them", [
      flag("--test-mode <input>", "the one input that the design gives up").common(),
      flag("--preset <name>", "choose the other pins for this kind of design")
        .choices(["tiny-tapeout"])
        .common(),
      flag("--shared-enable <input>", "the scan enable in test mode"),
      flag("--shared-in <input>", "where a chain starts (repeatable)").argParser(repeatable).as("sharedIns"),
      flag("--shared-out <output>", "where a chain ends (repeatable)").argParser(repeatable).as("sharedOuts"),
    ]),
    ...underHeading("Files for other tools", [
      outputFile("--spf <file>", "the protocol, for a test generator").common(),
      outputFile("--scan-def <file>", "the chains, for a placer").common(),
      outputFile("--functional-sdc <file>", "constraints to add for normal use"),
      outputFile("--shift-sdc <file>", "constraints for shifting"),
      outputFile("--capture-sdc <file>", "constraints for at-speed tests"),
    ]),
    ...readingFlags(),
  ],
  examples: [
    "scan chip.v --liberty cells.lib -o chip_scan.v",
    "scan tt_um_mine.v --liberty cells.lib --preset tiny-tapeout --test-mode 'ui_in[7]' -o tt_um_scan.v",
  ],
  action: async () => (await import("../actions/scan.js")).scan,
});
