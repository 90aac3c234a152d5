// Standard error: notes, warnings and the progress bar.
import type { Progress } from "@atspeed/tasks";

const MOST_WARNINGS = 20;
let warnings = 0;
let bar: { stop(): void } | undefined;

/** Names come from the user's files, and must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** What stands before the `@` of a URL, even one with a wrong scheme or none, and the value of `?password=`. */
const SECRETS = [/^[\w+-]+:\/+(.+)@/s, /^(?![\w+-]+:\/)([^:/]*:.+)@/s, /[?&]password=([^&]+)/i];

/** An argument may be repeated in a message for any reason: a misspelt flag, or a URL where a file should be. */
export function withoutPasswords(text: string): string {
  for (const argument of process.argv.slice(2)) {
    const value = argument.replace(/^-[\w-]*=|^-[\w-]*?(?=rediss?:)/i, "");
    for (const [found, secret] of SECRETS.map((pattern) => pattern.exec(value) ?? [])) {
      if (!found) continue;
      const at = found.lastIndexOf(secret);
      const hidden = `${found.slice(0, at)}***${found.slice(at + secret.length)}`;
      text = text.replaceAll(found, () => hidden);
    }
  }
  return text;
}

/** Clears the bar's line. The next report of progress draws it again. */
export function hideProgress(): void {
  bar?.stop();
}

export function say(message: string): void {
  hideProgress();
  process.stderr.write(`${withoutPasswords(message).split("\n").map(printable).join("\n")}\n`);
}

/** Something that the user should know, though nothing is wrong. */
export function note(message: string): void {
  say(`note: ${message}`);
}

export function warn(message: string): void {
  if (++warnings <= MOST_WARNINGS) say(`warning: ${message}`);
  else if (warnings === MOST_WARNINGS + 1) {
    process.once("exit", () => say(`warning: ${warnings - MOST_WARNINGS} more warnings are not shown.`));
  }
}

/** Reports that a check that the user asked for has failed: the command goes on, and ends with status 1. */
export function failCheck(message: string): void {
  say(`check failed: ${message}`);
  process.exitCode ||= 1;
}

const BAR_STEPS = 1000;

/** Draws progress as a bar, or is `undefined` when standard error is not a terminal. */
export async function progressBar(): Promise<((progress: Progress) => void) | undefined> {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return undefined;
  const { SingleBar } = await import("cli-progress");
  const format = "{bar} {percentage}% {phase}";
  // With `linewrap` the library cuts the line, instead of changing a setting of the terminal.
  const single = new SingleBar({ format, barsize: 30, clearOnComplete: true, linewrap: true });
  bar = single;
  return ({ phase, fraction }) => {
    const done = Math.floor(BAR_STEPS * fraction);
    if (single.isActive) single.update(done, { phase });
    else single.start(BAR_STEPS, done, { phase });
  };
}
