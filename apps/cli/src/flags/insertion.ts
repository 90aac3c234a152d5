// The flags of the commands that insert scan.
import { readingFlags } from "./chip.js";
import { flag, type Flag, underHeading } from "./flag.js";
import { integer, repeatable } from "./values.js";

export const DESIGN_ARGUMENT = {
  "<design...>": "a netlist of cells, or files of Verilog RTL for Yosys to synthesise",
};

export function insertionFlags(): Flag[] {
  return [
    ...underHeading("What to insert", [
      flag("--chains <n>", "how many (default: one per 500 flip-flops)")
        .argParser(integer(1, 100_000))
        .common(),
      flag("--exclude <instance>", "leave these flip-flops out; * matches any text (repeatable)")
        .argParser(repeatable)
        .common(),
      flag(
        "--clock-controller",
        "cut two pulses out of the running clock, so that a slow tester tests at speed",
      ).common(),
      flag("--test-points <n>", "at most this many, those that buy the most coverage per area")
        .argParser(integer(0, 100_000))
        .common(),
      flag(
        "--launch-groups <n>",
        "groups of flip-flops that a test can keep shifting (default: up to 8)",
      ).argParser(integer(0, 1000)),
      flag("--dont-use <cell>", "never add these cells; * matches any text (repeatable)").argParser(
        repeatable,
      ),
    ]),
    ...underHeading("Sharing ports, in place of adding them", [
      flag("--test-mode <input>", "the one input that the design gives up").common(),
      flag("--preset <name>", "choose the other pins for this kind of design")
        .choices(["tiny-tapeout"])
        .common(),
      flag("--shared-enable <input>", "the scan enable in test mode"),
      flag("--shared-in <input>", "where a chain starts (repeatable)").argParser(repeatable).as("sharedIns"),
      flag("--shared-out <output>", "where a chain ends (repeatable)").argParser(repeatable).as("sharedOuts"),
      flag("--shared-clock <input>", "the slow clock of the clock controller"),
      flag("--shared-trigger <input>", "the input that asks the clock controller for its pulses"),
    ]),
    ...readingFlags(),
  ];
}
