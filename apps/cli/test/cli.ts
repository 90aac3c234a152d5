import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "@atspeed/testing";
import { expect } from "vitest";

export const bin = fileURLToPath(new URL("../dist/bin.js", import.meta.url));

/** A file in the repository's examples folder. */
export const example = (...parts: string[]) =>
  join(fileURLToPath(new URL("../../../examples", import.meta.url)), ...parts);

/** Runs the built command. */
export function atspeed(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    // The test runner cannot interrupt a synchronous call.
    timeout: 110_000,
    killSignal: "SIGKILL",
  });
  return { status, stdout, stderr };
}

/** Runs a command that must succeed, with --json, and returns its object. */
export function atspeedJson(...args: string[]) {
  const { status, stdout, stderr } = atspeed(...args, "--json");
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Runs a command that must be refused as bad input, without a stack trace, and returns its message. */
export function atspeedError(...args: string[]) {
  const { status, stderr } = atspeed(...args);
  expect(status, stderr).toBe(2);
  expect(stderr).not.toMatch(/^\s+at /m);
  return stderr;
}

/** Writes files into a folder that lasts for the running test. Returns a function from a name to its path there. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return (name: string) => join(folder, name);
}
