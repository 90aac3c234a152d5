import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { AtspeedRun, Context } from "../context.js";

export interface MeasuredRun extends AtspeedRun {
  /** The most memory that the process held, all threads together. */
  readonly peakBytes: number;
  readonly cpuSeconds: number;
}

/** On Linux, `maxRSS` starts at the size of the parent process. `VmHWM` is the command's alone. */
const REPORT_ON_EXIT = String.raw`import { readFileSync, writeFileSync } from "node:fs";
process.on("exit", () => {
  const usage = process.resourceUsage();
  if (process.platform === "linux")
    usage.maxRSS = Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]);
  writeFileSync(new URL("usage.json", import.meta.url), JSON.stringify(usage));
});
`;

/** Like `context.atspeed`, with what the run used. */
export async function measured(context: Context, args: readonly string[]): Promise<MeasuredRun> {
  const [probe, report] = ["usage.mjs", "usage.json"].map((name) => join(context.settings.scratch, name));
  await writeFile(probe, REPORT_ON_EXIT);
  const run = await context.atspeed(args, { nodeFlags: ["--import", pathToFileURL(probe).href] });
  const usage = JSON.parse(await readFile(report, "utf8")) as NodeJS.ResourceUsage;
  return {
    ...run,
    peakBytes: usage.maxRSS * 1024,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
  };
}
