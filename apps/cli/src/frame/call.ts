// From a parsed command line to what a job of `@atspeed/flow` takes.
import type { ChipOptions, JobOptions } from "@atspeed/flow";
import { checkDestinations } from "@atspeed/runner/files";
import type { Command } from "commander";
import { type Flag, flagsOf, rewording } from "../flags/flag.js";
import type { RunFlags } from "../scale/executor.js";
import { invocationOf } from "../scale/invocation.js";
import { startDeadline } from "./deadline.js";
import { inputOf, testsOf } from "./input.js";
import { note, warn } from "./terminal.js";

interface CommonFlags extends RunFlags {
  readonly json?: boolean;
  readonly report?: string;
}

type Listeners = Pick<JobOptions, "onNote" | "onWarning">;

/** One run of a command. Its definition decides what `Options` and `Flags` hold. */
export interface Call<Options = object, Flags = object> {
  readonly args: readonly string[];
  /** As they were typed, in camel case. */
  readonly flags: Flags & CommonFlags;
  /** For the job, with the files that they name ready to be read. */
  readonly options: Options;
  /** The same for `loadChip`, with the first argument as the netlist. */
  readonly chipOptions: ChipOptions;
  /** Whether a flag was given, and does not just have its default. */
  readonly isTyped: (flag: string) => boolean;
  /** They print on standard error. Both sets of options have them. */
  readonly listeners: Listeners;
  /** Turns the options that a message names into flags. */
  readonly reword: (message: string) => string;
}

/** Also refuses, before any work, an output that could not be written. */
export function callOf<Options, Flags>(command: Command): Call<Options, Flags> {
  checkFiles(command);
  startDeadline(command.opts());
  const { args } = command;
  const reword = rewording(command.parent!.commands);
  const listeners: Listeners = {
    onNote: (message) => note(reword(message)),
    onWarning: (message) => warn(reword(message)),
  };
  const environment = command.getOptionValue("sdc") === undefined ? {} : { sdcEnvironment: process.env };

  return {
    args,
    flags: { ...(command.opts() as Flags), invocation: invocationOf(command) },
    options: { ...optionsFor("job", command), ...listeners } as Options,
    chipOptions: { ...optionsFor("chip", command), ...environment, ...listeners, netlist: inputOf(args[0]) },
    isTyped: (flag) => command.getOptionValueSource(flag) === "cli",
    listeners,
    reword,
  };
}

function optionsFor(taker: Flag["goesTo"], command: Command): object {
  const model = command.getOptionValue("model") as string;
  const options: Record<string, unknown> = {};
  for (const flag of flagsOf(command)) {
    // A flag of another model can only be at its default here.
    if (flag.goesTo !== taker || flag.models?.includes(model) === false) continue;
    options[flag.optionName] = opened(flag, command.getOptionValue(flag.attributeName()));
  }
  return options;
}

function opened(flag: Flag, value: unknown): unknown {
  if (!flag.file) return value;
  if (Array.isArray(value)) return value.map((each) => opened(flag, each));
  if (typeof value !== "string") return value;
  return flag.file === "tests" ? testsOf(value) : inputOf(value);
}

function checkFiles(command: Command): void {
  const filesOf = (flags: readonly Flag[]): string[] =>
    flags
      .flatMap((flag): unknown => command.getOptionValue(flag.attributeName()))
      .filter((value) => typeof value === "string");
  const except = (long: string, flags: readonly Flag[]): Flag[] => flags.filter((flag) => flag.long !== long);
  const outputs = flagsOf(command).filter(({ file }) => file === "output");
  const inputs = flagsOf(command).filter(({ file }) => file === "input" || file === "tests");

  // A fault list may be saved over itself, with its new statuses.
  checkDestinations(filesOf(outputs), [...command.args, ...filesOf(except("--faults", inputs))]);
  checkDestinations(filesOf(except("--save-faults", outputs)), filesOf(inputs));
}
