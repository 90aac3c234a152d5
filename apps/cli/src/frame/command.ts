import { Command, type Option } from "commander";

interface CommandSpec {
  readonly name: string;
  /** One line, for the list of commands. */
  readonly summary: string;
  /** For the command's own help. Default: the summary. */
  readonly description?: string;
  /** Descriptions by syntax, in order: `{ "<netlist>": "the circuit" }`. */
  readonly arguments: Readonly<Record<string, string>>;
  readonly options: readonly Option[];
  /** Command lines, without the leading `atspeed`. */
  readonly examples: readonly string[];
}

/** A command with `--json`, examples in its help, and our handling of usage errors. Add its `action`. */
export function defineCommand(spec: CommandSpec): Command {
  const { name, summary, description = `${summary[0].toUpperCase()}${summary.slice(1)}.` } = spec;
  const command = new Command(name).summary(summary).description(description);
  for (const [syntax, about] of Object.entries(spec.arguments)) command.argument(syntax, about);
  for (const option of spec.options) command.addOption(option);
  return command
    .option("--json", "print the result as one JSON object")
    .addHelpText("after", `\nExamples:${spec.examples.map((line) => `\n  atspeed ${line}`).join("")}`)
    .showHelpAfterError(`Run atspeed ${name} --help for its flags.`)
    .exitOverride();
}

/** Lists the options under a heading of their own in the help. */
export function underHeading(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(`${heading}:`));
}
