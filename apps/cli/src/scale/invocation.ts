import type { Command } from "commander";

/** What the user asked for, less whatever cannot change the result. */
export interface Invocation {
  readonly command: string;
  /** The arguments, by name. All are files. */
  readonly files: Readonly<Record<string, string>>;
  /** The flags that are not at their default, so that a flag added later leaves old checkpoints valid. */
  readonly flags: Readonly<Record<string, unknown>>;
}

const INCIDENTAL = new Set([
  ...["--jobs", "--time-limit", "--redis", "--checkpoint"],
  ...["--json", "--output", "--report", "--status-csv", "--min-coverage"],
]);

/** For a command that is about to run with a checkpoint. */
export function invocationOf(command: Command): Invocation | undefined {
  if (command.getOptionValue("checkpoint") === undefined) return undefined;
  const given = command.options.flatMap((option): [string, unknown][] => {
    const value: unknown = command.getOptionValue(option.attributeName());
    return INCIDENTAL.has(option.long!) || value === option.defaultValue ? [] : [[option.long!, value]];
  });
  const names = command.registeredArguments.map((argument) => argument.name());
  return {
    command: command.name(),
    files: Object.fromEntries(command.args.map((file, at) => [names[at] ?? `file ${at + 1}`, file])),
    flags: Object.fromEntries(given),
  };
}
