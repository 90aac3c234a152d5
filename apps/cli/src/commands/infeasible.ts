import { InvalidArgumentError, Option } from "commander";
import type { InfeasibleFlags } from "../behaviour/infeasible.js";
import { reportOption } from "../flags/report.js";
import { defineCommand } from "../frame/command.js";
import { effortOption } from "../frame/options.js";
import { integer, positiveNumber } from "../frame/values.js";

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

export const infeasibleCommand = defineCommand({
  name: "infeasible",
  summary: "find infeasible paths, dead code and worst cases in behavioural VHDL",
  arguments: { "<files...>": "the VHDL files, packages included, in any order" },
  options: [
    new Option("--top <entity>", "analyse only this entity"),
    new Option("--generic <name=value>", "set a generic (repeatable)").argParser(named(String)),
    new Option("--two-valued", "let std_logic objects start only as '0' or '1'"),
    new Option(
      "--list <count>",
      'list this many paths of each verdict per process and loop, or "all"',
    ).argParser((text) => (text === "all" ? Infinity : integer(0)(text))),
    new Option(
      "--cost <operation=cost>",
      "the cost of an operation, such as *=4 or default=0 (repeatable)",
    ).argParser(named((text) => (text === "0" ? 0 : positiveNumber(text)))),
    new Option(
      "--loop-bound <loop=count>",
      "the most iterations of a loop, by label or line (repeatable)",
    ).argParser(named(integer(0))),
    new Option("--dot <file>", "write the control and data flow graphs for Graphviz"),
    reportOption(),
    effortOption(),
    new Option("--time-limit <seconds>", "stop then, and leave the other paths unknown").argParser(
      positiveNumber,
    ),
  ],
  examples: ["infeasible design.vhd package.vhd", "infeasible gcd.vhd --loop-bound reduce=254 --list all"],
}).action(async (files: string[], flags: InfeasibleFlags) => {
  const { infeasible } = await import("../behaviour/infeasible.js");
  await infeasible(files, flags);
});
