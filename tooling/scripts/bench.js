// Builds the command and the benchmark app, then runs the app with the user's arguments.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { install, pnpm, root } from "./pnpm.js";

install();
pnpm(["exec", "turbo", "run", "build", "--concurrency=2", "--output-logs=errors-only"], { quiet: true });
const app = join(root, "apps/bench/dist/bin.js");
process.exitCode =
  spawnSync(process.execPath, [app, ...process.argv.slice(2)], { stdio: "inherit" }).status ?? 1;
