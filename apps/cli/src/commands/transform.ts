import { chipFlags, NETLIST_ARGUMENT } from "../flags/chip.js";
import { commandFlag, flag, outputFile, testFile } from "../flags/flag.js";
import { integer, repeatable } from "../flags/values.js";
import { defineCommand } from "../frame/command.js";

export const transformCommand = defineCommand({
  name: "transform",
  summary: "rewrite a circuit so that its path delay tests still hold, and classify it",
  arguments: NETLIST_ARGUMENT,
  flags: [
    flag("--to <transform>", "what to do (default: only classify)")
      .choices(["rgn", "de-morgan", "resubstitute", "substitute", "expand-xor"])
      .common(),
    flag("--gate <net>", "transform only the gate that drives this net (repeatable)")
      .argParser(repeatable)
      .as("gates"),
    commandFlag("--against <netlist>", "take this netlist as the result, and verify it")
      .conflicts(["to", "gate", "output"])
      .implies({ verify: true })
      .common(),
    outputFile(
      "-o, --output <file>",
      "the result: .bench, .v, .blif, .aig or .aag; add .gz for gzip",
    ).common(),
    testFile(
      "--verify [patterns]",
      "prove that function and tests are kept; also compare what this pattern file detects",
    ).common(),
    flag("--conflicts <n>", "the budget of each SAT query").argParser(integer(1)),
    ...chipFlags(),
  ],
  examples: [
    "transform c432.bench --to rgn -o c432_rgn.bench --verify",
    "transform before.bench --against after.bench",
  ],
  action: async () => (await import("../actions/circuits.js")).transform,
});
