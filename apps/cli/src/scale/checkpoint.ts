import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { withCheckpoint } from "@atspeed/runner/checkpoint";
import { explainFileError, streamInput } from "@atspeed/runner/files";
import type { Executor } from "@atspeed/tasks";
import { warn } from "../frame/terminal.js";
import type { Invocation } from "./invocation.js";

async function contentDigest(file: string): Promise<string> {
  // A pipe can be read only once. Saved tasks are found by their content, so none is ever misapplied.
  if (statSync(file, { throwIfNoEntry: false, bigint: true })?.isFile() === false) return "pipe";
  const hash = createHash("sha256");
  for await (const chunk of streamInput(file)) hash.update(chunk);
  return hash.digest("hex");
}

export async function checkpointed(
  executor: Executor,
  folder: string,
  invocation: Invocation,
): Promise<Executor> {
  const identity: Record<string, unknown> = { "the command": invocation.command, ...invocation.flags };
  for (const [name, file] of Object.entries(invocation.files))
    identity[`the ${name}`] = await contentDigest(file);
  try {
    return withCheckpoint(executor, { folder, identity, onWarning: warn });
  } catch (error) {
    throw explainFileError(error, "write", folder);
  }
}
