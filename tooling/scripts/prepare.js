// npm runs this when it installs atspeed from git: the command has to be built, and only pnpm can do that.
// pnpm runs it too, after every install, and then there is nothing to do.
import { basename } from "node:path";
import { install, pnpm } from "./pnpm.js";

// The user agent would not tell them apart: npm keeps that of a pnpm above it.
if (!basename(process.env.npm_execpath ?? "").startsWith("pnpm")) {
  // A global install would otherwise pass itself on to npx and pnpm.
  delete process.env.npm_config_global;
  install();
  pnpm(["--filter", "@atspeed/cli", "run", "build"], { quiet: true });
}
