import { TESTS_ARGUMENTS } from "../flags/chip.js";
import { faultFlags } from "../flags/faults.js";
import { seedFlag } from "../flags/shared.js";
import { defineCommand } from "../frame/command.js";

export const gradeCommand = defineCommand({
  name: "grade",
  summary: "count exactly the faults that given patterns detect",
  description:
    "Count exactly the faults that given patterns detect. " +
    "Expected responses are compared with the circuit's, and a mismatch gives exit status 1.",
  arguments: TESTS_ARGUMENTS,
  flags: faultFlags("grade", [seedFlag()]),
  examples: [
    "grade design.v design.pat",
    "grade design.v design.pat --model transition --launch capture --json",
    "grade chip.v vendor.stil --liberty cells.lib --model transition",
  ],
  action: async () => (await import("../actions/faults.js")).grade,
});
