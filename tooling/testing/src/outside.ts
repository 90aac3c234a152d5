import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, type TestContext } from "vitest";

function isPresent(what: string): boolean {
  if (what === "data") return existsSync(process.env.ATSPEED_DATA ?? "");
  if (what === "refcheck") return existsSync(process.env.ATSPEED_REFCHECK ?? "");
  return spawnSync("which", [what]).status === 0;
}

/**
 * Skips the test unless everything named is there, or fails it under CI. A name is `data` (ATSPEED_DATA),
 * `refcheck` (ATSPEED_REFCHECK) or a program on the PATH.
 */
export function needs(context: TestContext, ...required: string[]): void {
  const missing = required.filter((what) => !isPresent(what));
  if (missing.length === 0) return;
  const message = `needs ${missing.join(", ")}: see CONTRIBUTING.md`;
  if (process.env.CI === "true") throw new Error(message);
  context.skip(message);
}

/** A file in the benchmark data folder. */
export function dataPath(...parts: string[]): string {
  return join(process.env.ATSPEED_DATA ?? "", ...parts);
}

/** Runs the independent checker and returns its output. */
export function refcheck(...args: string[]): string {
  const script = process.env.ATSPEED_REFCHECK ?? "";
  return execFileSync("bash", [script, ...args], { encoding: "utf8", maxBuffer: 2 ** 29, timeout: 110_000 });
}

/** A folder that is removed when the running test ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "atspeed-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
