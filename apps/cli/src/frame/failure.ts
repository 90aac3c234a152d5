import { CommanderError } from "commander";
import { printJson } from "./print.js";
import { say } from "./terminal.js";

const BAD_INPUT = 2;
/** EX_SOFTWARE of sysexits.h: a script must not take a bug of ours for a failed check or for bad input. */
const INTERNAL_ERROR = 70;

/** Tells the user why the command ended, and returns the exit status. */
export async function reportFailure(
  error: unknown,
  json: boolean,
  reword: (message: string) => string,
): Promise<number> {
  if (error instanceof CommanderError) {
    // Commander has printed its message, or the help.
    if (error.exitCode === 0) return 0;
    if (json) printJson({ error: { message: error.message.replace(/^error: /, "") } });
    return BAD_INPUT;
  }
  const { InputError } = await import("@atspeed/circuit");
  if (error instanceof InputError) {
    const message = reword(error.message);
    say(`error: ${message}`);
    if (json) printJson({ error: { message, file: error.file, line: error.line } });
    return BAD_INPUT;
  }
  say("internal error: this is a bug in atspeed. Please report it, with the command and the lines below.");
  console.error(error);
  if (json) printJson({ error: { message: `internal error: ${String(error)}` } });
  return INTERNAL_ERROR;
}
