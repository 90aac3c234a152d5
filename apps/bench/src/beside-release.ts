// Times this build beside a released one, whose built `bin.js` is named by ATSPEED_RELEASE.
import { existsSync } from "node:fs";
import type { AtspeedRun, Context } from "./context.js";
import { Missing } from "./missing.js";
import type { Row } from "./suite.js";
import { rounded, sideBySide, timeProgram, type TimingOptions } from "./timing.js";

/** Runs the release's command with `--json`, as `Context.atspeed` runs this build's. */
export async function release(args: readonly string[], options?: TimingOptions): Promise<AtspeedRun> {
  const bin = process.env.ATSPEED_RELEASE ?? "";
  if (!existsSync(bin)) throw new Missing("a release: set ATSPEED_RELEASE to its built apps/cli/dist/bin.js");

  const run = await timeProgram(process.execPath, [bin, ...args, "--json"], options);
  return { ...run, json: run.stopped ? {} : (JSON.parse(run.stdout) as Record<string, unknown>) };
}

/** The median run of one command line: the release's, then this build's. */
export function besideRelease(context: Context, args: readonly string[]): Promise<[AtspeedRun, AtspeedRun]> {
  return sideBySide(
    () => release(args),
    () => context.atspeed(args),
  );
}

/** The geometric mean and the worst of some ratios of speed. */
export function summaryRows(ratios: readonly number[]): Row[] {
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  const summary = { "geometric mean": mean, "worst case": Math.min(...ratios) };
  return Object.entries(summary).map(([item, ratio]) => ({
    item,
    measure: "speed",
    reference: 1,
    ours: rounded(ratio),
    verdict: ratio > 1 ? "improved" : "differs",
  }));
}
