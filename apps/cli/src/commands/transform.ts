import { Option } from "commander";
import { designOptions, NETLIST_ARGUMENT } from "../design/flags.js";
import type { TransformFlags } from "../dft/transform.js";
import { defineCommand } from "../frame/command.js";
import { integer, repeatable } from "../frame/values.js";

export const transformCommand = defineCommand({
  name: "transform",
  summary: "rewrite a circuit so that its path delay tests still hold, and classify it",
  arguments: NETLIST_ARGUMENT,
  options: [
    new Option("--to <transform>", "what to do (default: only classify)").choices([
      "rgn",
      "de-morgan",
      "resubstitute",
      "substitute",
      "expand-xor",
    ]),
    new Option("--gate <net>", "transform only the gate that drives this net (repeatable)").argParser(
      repeatable,
    ),
    new Option("--against <netlist>", "take this netlist as the result, and verify it")
      .conflicts(["to", "gate", "output"])
      .implies({ verify: true }),
    new Option("-o, --output <file>", "the result: .bench, .v, .blif, .aig or .aag; add .gz for gzip"),
    new Option(
      "--verify [patterns]",
      "prove that function and tests are kept; also compare what this pattern file detects",
    ),
    new Option("--conflicts <n>", "the budget of each SAT query").argParser(integer(1)),
    ...designOptions(),
  ],
  examples: [
    "transform c432.bench --to rgn -o c432_rgn.bench --verify",
    "transform before.bench --against after.bench",
  ],
}).action(async (netlist: string, flags: TransformFlags) => {
  const { transform } = await import("../dft/transform.js");
  await transform(netlist, flags);
});
