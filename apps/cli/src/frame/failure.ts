import type { InputError } from "@atspeed/circuit";
import { CommanderError } from "commander";
import { endDeadline } from "./deadline.js";
import { printJson } from "./print.js";
import { say, withoutPasswords } from "./terminal.js";

const BAD_INPUT = 2;
/** EX_SOFTWARE of sysexits.h: a script must not take a bug of ours for a failed check or for bad input. */
const INTERNAL_ERROR = 70;

let reword = (message: string): string => message;

/** `wording` turns the options that an error names into flags. */
export function rewordErrors(wording: typeof reword): void {
  reword = wording;
}

/** The first that was reported, for the JSON. */
export let firstError: { message: string; file?: string; line?: number } | undefined;

export function reportInputError({ message, file, line }: InputError): void {
  const reworded = withoutPasswords(reword(message));
  say(`error: ${reworded}`);
  firstError ??= { message: reworded, file: file && withoutPasswords(file), line };
  process.exitCode = BAD_INPUT;
}

/** Tells the user why the command ended, and returns the exit status. */
export async function reportFailure(error: unknown, json: boolean): Promise<number> {
  endDeadline();
  if (error instanceof CommanderError) {
    // Commander has printed its message, or the help.
    if (error.exitCode === 0) return 0;
    if (json) printJson({ error: { message: withoutPasswords(error.message).replace(/^error: /, "") } });
    return BAD_INPUT;
  }

  const { InputError } = await import("@atspeed/circuit");
  if (error instanceof InputError) {
    reportInputError(error);
    if (json) printJson({ error: firstError });
    return BAD_INPUT;
  }

  say("internal error: this is a bug in atspeed. Please report it, with the command and the lines below.");
  say(process.getBuiltinModule("node:util").inspect(error));
  if (json) printJson({ error: { message: withoutPasswords(`internal error: ${String(error)}`) } });
  return INTERNAL_ERROR;
}
