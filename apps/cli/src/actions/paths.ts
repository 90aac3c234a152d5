import { findLongestPaths, type LongestPathsOptions, type SelectOptions, selectPaths } from "@atspeed/flow";
import type { Call } from "../frame/call.js";
import { writeOutput } from "../frame/output.js";
import { present } from "../frame/present.js";
import { runOnChip } from "../frame/run.js";

export function paths(
  call: Call<LongestPathsOptions, { output?: string; falsePaths?: string }>,
): Promise<void> {
  const { output, falsePaths } = call.flags;
  return runOnChip(call, async (chip, options) => {
    const longest = await findLongestPaths(chip, { ...options, falsePaths: falsePaths !== undefined });
    if (falsePaths !== undefined) writeOutput(falsePaths, longest.falsePaths ?? []);
    if (output !== undefined) writeOutput(output, longest.pathList());
    await present(call, longest);
  });
}

export function select(call: Call<SelectOptions, { output?: string; uncoveredCsv?: string }>): Promise<void> {
  const { output, uncoveredCsv } = call.flags;
  return runOnChip(call, async (chip, options) => {
    // A sensitization implies `testable`, but not when it is only the flag's default.
    const selected = await selectPaths(chip, { ...options, testable: options.testable ?? false });
    if (output !== undefined) writeOutput(output, selected.pathList());
    if (uncoveredCsv !== undefined) writeOutput(uncoveredCsv, selected.uncoveredCsv());
    await present(call, selected);
  });
}
