import { flag, inputFile, outputFile } from "../flags/flag.js";
import { repeatable } from "../flags/values.js";
import { defineCommand } from "../frame/command.js";

export const gfCommand = defineCommand({
  name: "gf",
  summary: "build a GF(2^m) multiplier that ten vectors test completely",
  arguments: {
    "<polynomial>": "an irreducible polynomial such as x^4+x+1, or m alone for one of low weight",
  },
  flags: [
    outputFile(
      "-o, --output <file>",
      "the netlist: .bench, .v, .blif, .aig or .aag; add .gz for gzip",
    ).common(),
    outputFile("--patterns <file>", "the vectors, as consecutive pairs with their responses").common(),
    outputFile("--bist <file>", "Verilog of the multiplier inside a self-test wrapper").common(),
    flag("--plain", "leave out the control inputs").conflicts(["patterns", "bist", "labelling"]).common(),
    flag("--no-share", "give each output a tree of its own: more gates, at times less depth"),
    flag("--labelling <rule>", "published can need more than ten vectors")
      .choices(["complete", "published"])
      .default("complete"),
    inputFile("--liberty <file>", "a Liberty library, for areas (repeatable)")
      .argParser(repeatable)
      .as("libraries")
      .common(),
  ],
  examples: ["gf x^4+x+1 -o gf16.bench --patterns gf16.pat", "gf 163 --bist gf163.v --liberty cells.lib"],
  action: async () => (await import("../actions/circuits.js")).gf,
});
