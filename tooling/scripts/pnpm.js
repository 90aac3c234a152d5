import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/**
 * Runs the pinned pnpm through npx, so that Node and npm are all a machine needs, and exits if it fails.
 * With `quiet` its output goes to standard error, which keeps standard output for the user's results.
 */
export function pnpm(args, { quiet = false } = {}) {
  const { status } = spawnSync("npx", ["--yes", "--prefer-offline", packageManager, ...args], {
    cwd: root,
    stdio: ["ignore", quiet ? 2 : 1, 2],
    shell: process.platform === "win32",
    env: { ...process.env, TURBO_TELEMETRY_DISABLED: "1" },
  });
  if (status !== 0) process.exit(status ?? 1);
}

/** Installs the dependencies, unless those of the current lockfile are already there. */
export function install() {
  const installed = join(root, "node_modules/.pnpm/lock.yaml");
  const wanted = readFileSync(join(root, "pnpm-lock.yaml"), "utf8");
  if (existsSync(installed) && readFileSync(installed, "utf8") === wanted) return;
  pnpm(["install", "--frozen-lockfile", "--config.confirmModulesPurge=false"], { quiet: true });
}
