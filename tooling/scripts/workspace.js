// Runs one of the workspace's tools, after installing it if need be.
import { install, pnpm } from "./pnpm.js";

install();
pnpm(["exec", ...process.argv.slice(2)]);
