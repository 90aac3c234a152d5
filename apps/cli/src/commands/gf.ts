import { flag, inputFile, outputFile } from "../flags/flag.js";
import { timeLimitFlag } from "../flags/shared.js";
import { repeatable } from "../flags/values.js";
import { defineCommand } from "../frame/command.js";

export const gfCommand = defineCommand({
  name: "gf",
  summary: "build a GF(2^m) multiplier that ten vectors test completely",
  arguments: {
    "<polynomial>": "irreducible, as x^4+x+1, 0x13, 4,1,0 or B-163; or m alone for one of low weight",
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
    inputFile("--liberty <file>", "write Verilog in its cells, and give area, delay and power (repeatable)")
      .argParser(repeatable)
      .as("libraries")
      .common(),
    timeLimitFlag("stop then, and write what is finished"),
  ],
  examples: ["gf x^4+x+1 -o gf16.bench --patterns gf16.pat", "gf B-163 --bist gf163.v --liberty cells.lib"],
  action: async () => (await import("../actions/circuits.js")).gf,
});
