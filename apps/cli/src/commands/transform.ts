import { chipFlags, NETLIST_ARGUMENT } from "../flags/chip.js";
import { commandFlag, flag, outputFile, testFile } from "../flags/flag.js";
import { timeLimitFlag } from "../flags/shared.js";
import { integer, repeatable } from "../flags/values.js";
import { defineCommand } from "../frame/command.js";

const command = defineCommand({
  name: "transform",
  summary: "rewrite a circuit so that its path delay tests still hold, and classify it",
  arguments: NETLIST_ARGUMENT,
  flags: [
    flag("--to <transform>", "what to do (default: only classify)")
      .choices(["rgn", "de-morgan", "resubstitute", "substitute", "expand-xor"])
      .common(),
    flag("--gate <net>", "transform only this gate, by its net, instance or output pin (repeatable)")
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
    outputFile("--universal-tests <file>", "write the delay tests that serve every BIP network of this function"),
    timeLimitFlag("stop proving and classifying then, and write the result"),
    flag("--conflicts <n>", "the budget of each SAT query").argParser(integer(1)),
    ...chipFlags(),
  ],
  examples: [
    "transform c432.bench --to rgn -o c432_rgn.bench --verify",
    "transform before.bench --against after.bench",
  ],
  action: async () => (await import("../actions/circuits.js")).transform,
});

/** In `transform --verify NETLIST`, the flag has taken the netlist for its optional file. */
export const transformCommand = command.hook("preAction", () => {
  if (command.args.length > 0) return;
  const taken: unknown = command.getOptionValue("verify");
  if (typeof taken !== "string") command.error("error: missing required argument 'netlist'");
  command.args = [taken as string];
  command.setOptionValue("verify", true);
});
command.usage("[options] <netlist>").registeredArguments[0].argOptional();
