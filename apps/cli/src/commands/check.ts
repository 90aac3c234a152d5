import { chipFlags, NETLIST_ARGUMENT } from "../flags/chip.js";
import { reportFlag, timeLimitFlag } from "../flags/shared.js";
import { defineCommand } from "../frame/command.js";

export const checkCommand = defineCommand({
  name: "check",
  summary: "trace the scan chains, and list the scan rules that are broken",
  description:
    "Trace the scan chains, simulate shifting through them, and list the scan rules that are broken, " +
    "each with its cost and remedy. An error gives exit status 1.",
  arguments: NETLIST_ARGUMENT,
  flags: [reportFlag(), ...chipFlags(), timeLimitFlag("give up then, with no result")],
  examples: ["check chip.v --liberty cells.lib", "check chip.v --liberty cells.lib --report check.html"],
  action: async () => (await import("../actions/check.js")).check,
});
