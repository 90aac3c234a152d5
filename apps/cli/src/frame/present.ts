import type { Result } from "@atspeed/flow";
import type { Call } from "./call.js";
import { endDeadline } from "./deadline.js";
import { firstError } from "./failure.js";
import { reportLoss, writeOutput } from "./output.js";
import { printJson, printSummary } from "./print.js";
import { failCheck, hideProgress } from "./terminal.js";

/** Ends a command, after its own files are written: the page of `--report`, the result, and the checks that failed. */
export async function present({ flags, reword }: Call<unknown>, result: Result): Promise<void> {
  endDeadline();
  try {
    if (flags.report !== undefined) {
      const { writeReport } = await import("@atspeed/flow");
      writeOutput(flags.report, await writeReport(result, reword));
    }
  } catch (error) {
    reportLoss(error);
  } finally {
    // Not even a bug in the page may cost the result of a long run.
    hideProgress();
    const summary = result.summary(reword);
    if (flags.json) printJson({ ...summary.json, error: firstError });
    else printSummary(summary);
    for (const failure of result.failures) failCheck(reword(failure));
  }
}
