// A command's files. One that fails is reported and sets the exit status, and never costs the others or the summary.
import { InputError } from "@atspeed/circuit";
import { type FileContent, writeWhole, writingWhole } from "@atspeed/runner/files";
import { yieldToHost } from "@atspeed/tasks";
import { endDeadline } from "./deadline.js";
import { reportInputError } from "./failure.js";

/** As a function, a refusal to make the content counts as a failure of that file alone. */
type Content = FileContent | (() => FileContent);

export function reportLoss(error: unknown): false {
  if (!(error instanceof InputError)) throw error;
  reportInputError(error);
  return false;
}

/** Returns whether the file was written. */
export function writeOutput(file: string, content: Content): boolean {
  endDeadline();
  try {
    writeWhole(file, typeof content === "function" ? content() : content);
    return true;
  } catch (error) {
    return reportLoss(error);
  }
}

/** For a list that may take minutes to write, so that a second Ctrl-C still quits. */
export async function writeLongOutput(file: string, content: () => FileContent): Promise<void> {
  try {
    for (const steps = writingWhole(file, content()); !steps.next().done;) await yieldToHost();
  } catch (error) {
    reportLoss(error);
  }
}
