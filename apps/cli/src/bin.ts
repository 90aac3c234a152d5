#!/usr/bin/env node
import { Command } from "commander";
import { version } from "../package.json";
import { commands } from "./commands/index.js";
import { rewording } from "./flags/flag.js";
import { reportFailure, rewordErrors } from "./frame/failure.js";
import { watchStandardStreams } from "./frame/print.js";
import { withoutPasswords } from "./frame/terminal.js";

const HELP_AFTER = `
Examples:
  atspeed stats design.v                     what the netlist holds
  atspeed atpg design.v -o design.pat        path delay tests and their exact coverage
  atspeed grade design.v design.pat --model transition
  atspeed atpg --help                        the common flags of one command; --help-all for all

Exit status: 0 done, 1 a requested check failed, 2 bad input or usage.`;

const program = new Command("atspeed")
  .description("Delay-fault test generation and exact grading for digital circuits.")
  .version(version)
  .addHelpText("after", HELP_AFTER)
  .showHelpAfterError("Run atspeed --help for the commands.")
  .exitOverride();
for (const command of commands) program.addCommand(command);

for (const command of [program, ...commands])
  command.configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) });
rewordErrors(rewording(commands));
watchStandardStreams();

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = await reportFailure(error, process.argv.includes("--json"));
}
