import { type DesignFlags, designOptions, NETLIST_ARGUMENT } from "../design/flags.js";
import { defineCommand } from "../frame/command.js";
import { type OutputFlags, printResult } from "../frame/print.js";

export const statsCommand = defineCommand({
  name: "stats",
  summary: "count a netlist's gates, lines and paths",
  arguments: NETLIST_ARGUMENT,
  options: designOptions(),
  examples: ["stats design.v", "stats design.bench.gz --json"],
}).action(async (netlist: string, flags: DesignFlags & OutputFlags) => {
  const [{ loadDesign }, { statsOf }] = await Promise.all([
    import("../design/load.js"),
    import("../netlist/stats.js"),
  ]);
  printResult(flags, statsOf(await loadDesign(netlist, flags)));
});
