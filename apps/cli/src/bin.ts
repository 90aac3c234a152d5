#!/usr/bin/env node
import { Command } from "commander";
import { version } from "../package.json";
import { commands } from "./commands/index.js";
import { rewording } from "./flags/flag.js";
import { reportFailure } from "./frame/failure.js";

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

// A reader that has seen enough, such as `head`, is no failure, and must not stop files from being written.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exitCode = 2;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = await reportFailure(error, process.argv.includes("--json"), rewording(commands));
}
