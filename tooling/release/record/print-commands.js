// Loaded before the built command, with `node --import`. In place of a run, it prints the definitions that the command
// hands to commander, so hidden flags count and the layout of the source does not matter.
import { createRequire } from "node:module";

const { Command } = createRequire(process.argv[1])("commander");

/** Values that mark the ranges and spellings of the flags' parsers. */
const TRIALS = ["-1", "0", "0.5", "1", "1e3", "1048576", "4e9", "50%", "50k", "all", "a=0", "a=b", "a:fall"];

function accepts(parse, text) {
  try {
    parse(text, undefined);
    return true;
  } catch {
    return false;
  }
}

function describeOption(option) {
  const value = option.required ? "required" : option.optional ? "optional" : undefined;
  const isFree = value !== undefined && option.parseArg === undefined;
  const accepted = option.argChoices ?? TRIALS.filter((text) => isFree || accepts(option.parseArg, text));
  return {
    short: option.short,
    value,
    accepts: value === undefined ? undefined : isFree ? "anything" : accepted,
    default: option.defaultValue,
    mandatory: option.mandatory || undefined,
    variable: option.envVar,
    implies: option.implied,
  };
}

function describeCommand(command) {
  const conflict = (a, b) => a.conflictsWith.includes(b.attributeName());
  const flags = command.options.map((option) => {
    const others = command.options.filter((other) => conflict(option, other) || conflict(other, option));
    const conflicts = others.length > 0 ? others.map(({ long }) => long) : undefined;
    return [option.long, { ...describeOption(option), conflicts }];
  });
  return {
    arguments: command.registeredArguments.map(({ required, variadic }) => ({ required, variadic })),
    flags: Object.fromEntries(flags),
  };
}

Command.prototype.parse = Command.prototype.parseAsync = function printCommands() {
  const commands = [this, ...this.commands].map((command) => [command.name(), describeCommand(command)]);
  console.log(JSON.stringify(Object.fromEntries(commands)));
};
