import { Command, Help } from "commander";
import { commandFlag, type Flag, flagsOf } from "../flags/flag.js";
import type { Call } from "./call.js";

interface CommandSpec<Options, Flags> {
  readonly name: string;
  /** One line, for the list of commands. */
  readonly summary: string;
  /** For the command's own help. Default: the summary. */
  readonly description?: string;
  /** Descriptions by syntax, in order: `{ "<netlist>": "the circuit" }`. */
  readonly arguments: Readonly<Record<string, string>>;
  readonly flags: readonly Flag[];
  /** Command lines, without the leading `atspeed`. */
  readonly examples: readonly string[];
  /** Imports the work, which is loaded only when the command runs. */
  readonly action: () => Promise<(call: Call<Options, Flags>) => Promise<void>>;
}

/** A command with `--json`, two levels of help, and our handling of usage errors. */
export function defineCommand<Options, Flags>(spec: CommandSpec<Options, Flags>): Command {
  const { name, summary, description = `${summary[0].toUpperCase()}${summary.slice(1)}.` } = spec;
  const command = new Command(name).summary(summary).description(description);
  for (const [syntax, about] of Object.entries(spec.arguments)) command.argument(syntax, about);
  for (const flag of spec.flags) command.addOption(flag);
  command.addOption(commandFlag("--json", "print the result as one JSON object").common());
  addShortHelp(command);

  return command
    .addHelpText("after", `\nExamples:${spec.examples.map((line) => `\n  atspeed ${line}`).join("")}`)
    .showHelpAfterError(`Run atspeed ${name} --help for its flags.`)
    .exitOverride()
    .action(async () => {
      refuseFlagsOfOtherModels(command);
      const [{ callOf }, action] = await Promise.all([import("./call.js"), spec.action()]);
      await action(callOf(command));
    });
}

/** `--help` shows the common flags, and `--help-all` every one. A misspelt flag is still matched against all. */
function addShortHelp(command: Command): void {
  const rare = flagsOf(command).filter(({ isCommon }) => !isCommon);
  const more = rare.length > 0 ? `show all flags, ${rare.length} more than --help` : "the same as --help";

  command
    .helpOption("-h, --help", "show the flags of an ordinary run")
    .option("--help-all", more)
    .on("option:help-all", () => command.configureHelp({}).help())
    .configureHelp({
      formatHelp(_, help) {
        const shown = help.visibleOptions(command).filter((option) => !rare.includes(option as Flag));
        help.visibleOptions = () => shown;
        return Help.prototype.formatHelp.call(help, command, help);
      },
    });
}

/** A flag that the chosen model would ignore is a mistake, which the user should hear of before anything is read. */
function refuseFlagsOfOtherModels(command: Command): void {
  const model = command.getOptionValue("model") as string;
  for (const flag of flagsOf(command)) {
    const { long, models } = flag;
    if (!models || models.includes(model) || command.getOptionValueSource(flag.attributeName()) !== "cli")
      continue;
    command.error(`error: ${long} applies to --model ${models.join(" or ")}, not to ${model}`);
  }
}
