import { chipFlags, NETLIST_ARGUMENT } from "../flags/chip.js";
import { defineCommand } from "../frame/command.js";

export const statsCommand = defineCommand({
  name: "stats",
  summary: "count a netlist's gates, lines and paths",
  arguments: NETLIST_ARGUMENT,
  flags: chipFlags(),
  examples: ["stats design.v", "stats design.bench.gz --json"],
  action: async () => (await import("../actions/netlist.js")).stats,
});
