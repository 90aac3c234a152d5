import { InvalidArgumentError } from "commander";
import { flag, outputFile } from "../flags/flag.js";
import { effortFlag, reportFlag, timeLimitFlag } from "../flags/shared.js";
import { integer, positiveNumber } from "../flags/values.js";
import { defineCommand } from "../frame/command.js";

/** `NAME=VALUE`, which may be given several times. A name may itself hold `=`, as the operator `/=` does. */
function named<T>(
  parse: (value: string) => T,
): (text: string, earlier?: Record<string, T>) => Record<string, T> {
  return (text, earlier) => {
    const [, name, value] = /^(.+)=(?!>)(.+)$/s.exec(text) ?? [];
    if (name === undefined) throw new InvalidArgumentError("Write NAME=VALUE.");
    return { ...earlier, [name]: parse(value) };
  };
}

function addToLibrary(text: string, earlier: Record<string, string[]> = {}): Record<string, string[]> {
  const [, name, path] = /^([a-z]\w*)=(.+)$/is.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Write NAME=PATH.");
  return { ...earlier, [name]: [...(Object.hasOwn(earlier, name) ? earlier[name] : []), path] };
}

export const infeasibleCommand = defineCommand({
  name: "infeasible",
  summary: "find infeasible paths, dead code and worst cases in behavioural VHDL",
  arguments: { "<files...>": "the VHDL files, packages included, in any order" },
  flags: [
    flag("--top <entity>", "analyse only this entity and what it instantiates").common(),
    flag("--generic <name=value>", "set a generic (repeatable)")
      .argParser(named(String))
      .as("generics")
      .common(),
    flag("--library <name=path>", "put a file, or the given files of a folder, in a library (repeatable)")
      .argParser(addToLibrary)
      .as("libraries"),
    flag("--two-valued", "let std_logic objects start only as '0' or '1'"),
    flag("--list <count>", 'list this many paths of each verdict per process and loop, or "all"')
      .argParser((text) => (text === "all" ? Infinity : integer(0)(text)))
      .common(),
    flag("--cost <operation=cost>", "the cost of an operation, such as *=4 or default=0 (repeatable)")
      .argParser(named((text) => (text === "0" ? 0 : positiveNumber(text))))
      .as("costs"),
    flag("--loop-bound <loop=count>", "the most iterations of a loop, by label or line (repeatable)")
      .argParser(named(integer(0)))
      .as("loopBounds")
      .common(),
    outputFile("--dot <file>", "write the control and data flow graphs for Graphviz"),
    reportFlag(),
    effortFlag(),
    timeLimitFlag("stop then, and leave the other paths unknown"),
  ],
  examples: ["infeasible design.vhd package.vhd", "infeasible gcd.vhd --loop-bound reduce=254 --list all"],
  action: async () => (await import("../actions/infeasible.js")).infeasible,
});
