import { chipFlags, TESTS_ARGUMENTS } from "../flags/chip.js";
import { inputLaunchFlag, modeFlags, saveFlags, timeLimitFlag } from "../flags/shared.js";
import { defineCommand } from "../frame/command.js";

export const exportCommand = defineCommand({
  name: "export",
  summary: "write existing tests as STIL, a testbench or a pattern file",
  arguments: TESTS_ARGUMENTS,
  flags: [
    ...saveFlags(),
    inputLaunchFlag(),
    ...modeFlags(),
    ...chipFlags(),
    timeLimitFlag("give up then, with no result"),
  ],
  examples: [
    "export chip.v chip.pat --liberty cells.lib --launch capture -o chip.stil --testbench chip_tb.v",
    "export chip.v vendor.stil --liberty cells.lib -o vendor.pat",
  ],
  action: async () => (await import("../actions/faults.js")).exportTests,
});
