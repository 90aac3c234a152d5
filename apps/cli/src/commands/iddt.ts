import { currentOptions, type IddtFlags } from "../current/flags.js";
import { designOptions, NETLIST_ARGUMENT } from "../design/flags.js";
import { reportOption } from "../flags/report.js";
import { defineCommand } from "../frame/command.js";
import { runOptions, testModeOptions } from "../frame/options.js";

export const iddtCommand = defineCommand({
  name: "iddt",
  summary: "simulate the transient supply current, and judge faulty or measured waveforms",
  arguments: { ...NETLIST_ARGUMENT, "<patterns>": "the pairs: a pattern file or STIL" },
  options: [reportOption(), ...currentOptions(), ...testModeOptions(), ...designOptions(), ...runOptions()],
  examples: [
    "iddt design.bench tests.pat",
    "iddt design.bench tests.pat --open n5 --resistance 200k -o open.svg",
    "iddt design.bench tests.pat --pair 3 --measured scope.csv --shunt 50",
    "iddt design.bench tests.pat --charge-resolution 0.01 --sites-csv sites.csv",
  ],
}).action(async (netlist: string, patterns: string, flags: IddtFlags) => {
  const { iddt } = await import("../current/iddt.js");
  await iddt(netlist, patterns, flags);
});
