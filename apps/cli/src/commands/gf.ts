import { Option } from "commander";
import type { GfFlags } from "../dft/gf.js";
import { defineCommand } from "../frame/command.js";
import { repeatable } from "../frame/values.js";

export const gfCommand = defineCommand({
  name: "gf",
  summary: "build a GF(2^m) multiplier that ten vectors test completely",
  arguments: {
    "<polynomial>": "an irreducible polynomial such as x^4+x+1, or m alone for one of low weight",
  },
  options: [
    new Option("-o, --output <file>", "the netlist: .bench, .v, .blif, .aig or .aag; add .gz for gzip"),
    new Option("--patterns <file>", "the vectors, as consecutive pairs with their responses"),
    new Option("--bist <file>", "Verilog of the multiplier inside a self-test wrapper"),
    new Option("--plain", "leave out the control inputs").conflicts(["patterns", "bist", "labelling"]),
    new Option("--no-share", "give each output a tree of its own: more gates, at times less depth"),
    new Option("--labelling <rule>", "published can need more than ten vectors")
      .choices(["complete", "published"])
      .default("complete"),
    new Option("--liberty <file>", "a Liberty library, for areas (repeatable)").argParser(repeatable),
  ],
  examples: ["gf x^4+x+1 -o gf16.bench --patterns gf16.pat", "gf 163 --bist gf163.v --liberty cells.lib"],
}).action(async (polynomial: string, flags: GfFlags) => {
  const { gf } = await import("../dft/gf.js");
  gf(polynomial, flags);
});
