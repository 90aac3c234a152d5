// `npm start`: installs, builds the command alone, and runs it where the user typed the line.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { install, pnpm, root } from "./pnpm.js";

install();
// An install compiles the kernels, but a pull may have changed them since.
pnpm(["--silent", "--filter", "./packages/*", "run", "--if-present", "prepare"], { quiet: true });
// Standard output is for the command's result.
pnpm(["--silent", "--filter", "@atspeed/cli", "run", "build"], { quiet: true });

const EXAMPLE = "flow examples/flow/mac_gates.v --liberty examples/flow/cells.lib --period 5 -o mac_tests";

if (process.argv.length === 2) {
  console.error(`Running: atspeed ${EXAMPLE}`);
  console.error("For your own design: npm start -- flow my.v --liberty my.lib -o my_tests\n");
  process.argv.push(...EXAMPLE.split(" "));
  process.chdir(root);
} else process.chdir(process.env.INIT_CWD ?? process.cwd());
// In this same process, so that Ctrl-C reaches the command and its exit status is ours.
await import(pathToFileURL(join(root, "apps/cli/dist/bin.js")).href);
