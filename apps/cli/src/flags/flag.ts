// A flag says here what becomes of its value, so that no command has to pass values on or check its files itself.
// This folder and commands/ are loaded for every `--help`: import nothing heavy in them.
import { type Command, Option } from "commander";

export class Flag extends Option {
  /** Who takes the value: the job as an option, `loadChip` as one, or the command itself. */
  goesTo: "job" | "chip" | "command" = "job";
  /** The option's name in `@atspeed/flow`. */
  optionName = this.attributeName();
  /** Set if the value names a file. One of tests is read as a stream. */
  file?: "input" | "tests" | "output";
  /** The fault models that it applies to. Default: all. */
  models?: readonly string[];
  isCommon = false;

  /** An ordinary run needs it, so `--help` shows it. */
  common(): this {
    this.isCommon = true;
    return this;
  }

  /** For an option that is not named as its flag is. */
  as(optionName: string): this {
    this.optionName = optionName;
    return this;
  }

  onlyFor(...models: string[]): this {
    this.models = models;
    return this;
  }
}

function maker(traits: Partial<Pick<Flag, "goesTo" | "file">>): (syntax: string, help: string) => Flag {
  return (syntax, help) => Object.assign(new Flag(syntax, help), traits);
}

export const flag = maker({});
export const inputFile = maker({ file: "input" });
export const testFile = maker({ file: "tests" });
export const outputFile = maker({ goesTo: "command", file: "output" });
export const commandFlag = maker({ goesTo: "command" });

/** Lists the flags under a heading of their own in the help. */
export function underHeading(heading: string, flags: Flag[]): Flag[] {
  return flags.map((each) => each.helpGroup(`${heading}:`));
}

export function flagsOf(command: Command): Flag[] {
  return command.options.filter((option) => option instanceof Flag);
}

/** How the library writes an option in a message: `launch`, or with a value, `launch: capture`. */
const OPTION = /(?<=^|[\s(])`(\w+)(?:: ([^`]+))?`/g;

/** Returns the function that turns the options in a message of the library into these commands' flags. */
export function rewording(commands: readonly Command[]): (message: string) => string {
  const spellings = new Map(commands.flatMap(flagsOf).map(({ optionName, long }) => [optionName, long]));
  spellings
    .set("estimateCoverage", "`atspeed estimate`")
    .set("generateTests", "`atspeed atpg`")
    .set("checkChip", "`atspeed check`");

  return (message) =>
    message.replace(OPTION, (written, name: string, value?: string) => {
      const spelling = spellings.get(name);
      if (spelling === undefined) return written;
      return value === undefined ? spelling : `${spelling} ${value}`;
    });
}
