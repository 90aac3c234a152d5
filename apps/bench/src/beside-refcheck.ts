import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { AtspeedRun, Context } from "./context.js";
import { compared, type Row } from "./suite.js";
import { sideBySide, speedRow, type Timed } from "./timing.js";

/** A fault model or a sensitisation, as refcheck names it. */
export type Kind = "robust" | "non-robust" | "transition";

interface Comparison {
  readonly rows: Row[];
  /** refcheck's time over ours. */
  readonly ratio: number;
}

/** Where refcheck cannot finish, the paths that it lists would fill the memory well within the usual limit. */
const GRADING_LIMIT_SECONDS = 60;

const flagsFor = (kind: Kind): string[] => [kind === "transition" ? "--model" : "--sensitization", kind];

/** The times of both, and the count of both if refcheck finished: it prints that first. */
function comparison(item: string, field: string, [peer, run]: [Timed, AtspeedRun]): Comparison {
  const count = { item, measure: `${field} faults`, ours: String(run.json[field]) };
  const countRow: Row = peer.stopped
    ? { ...count, verdict: "not comparable", why: "refcheck did not finish" }
    : compared({ ...count, reference: /\d+/.exec(peer.stdout)?.[0] });
  return { rows: [speedRow(item, peer, run), countRow], ratio: peer.seconds / run.seconds };
}

export async function classifyBoth(
  context: Context,
  name: string,
  kind: Kind,
  launch: "enhanced" | "capture" = "enhanced",
): Promise<Comparison> {
  const file = await context.benchFile(name);
  await context.refcheck("stats", file); // It compiles itself on first use.
  const runs = await sideBySide(
    () => context.refcheck("testable", file, kind, ...(launch === "capture" ? [launch] : [])),
    () => context.atspeed(["classify", file, ...flagsFor(kind), "--launch", launch]),
  );
  return comparison(`${name}, ${kind}, ${launch} launch`, "testable", runs);
}

export async function gradeBoth(
  context: Context,
  name: string,
  kind: Kind,
  pairs: number,
): Promise<Comparison> {
  const { seed, scratch } = context.settings;
  const [file, patterns] = [await context.benchFile(name), join(scratch, "random.pat")];
  await writeFile(patterns, (await context.refcheck("random", file, String(pairs), String(seed))).stdout);
  const runs = await sideBySide(
    () => context.refcheckWithin(GRADING_LIMIT_SECONDS, "grade", file, kind, patterns),
    () => context.atspeed(["grade", file, patterns, ...flagsFor(kind)]),
  );
  return comparison(`${name}, ${kind}, ${pairs} random pairs`, "detected", runs);
}
