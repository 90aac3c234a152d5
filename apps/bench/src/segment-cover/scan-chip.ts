// From selected paths to their tests and an estimate of those, on a processor with scan chains under capture launch.
import { join } from "node:path";
import type { AtspeedRun, Context } from "../context.js";
import type { Row } from "../suite.js";
import { rounded } from "../timing.js";

const GOAL_SECONDS = 300;

function timeRow(item: string, { seconds, json }: AtspeedRun): Row {
  const verdict = json.stopped === undefined && seconds <= GOAL_SECONDS ? "reproduced" : "differs";
  return { item, measure: "seconds", reference: GOAL_SECONDS, ours: rounded(seconds), verdict };
}

function figureRows(item: string, { json }: AtspeedRun, fields: readonly string[]): Row[] {
  return fields.map((measure) => ({ item, measure, ours: String(json[measure]), verdict: "not comparable" }));
}

export async function* scanChip(context: Context): AsyncIterable<Row> {
  const { full, scratch } = context.settings;
  if (!full) return;

  const netlist = await context.data.path("chips/ri5cy/riscv_core_scan.v");
  const library = await context.data.path("liberty/nangate45_typ.lib.gz");
  const flags = [
    "--liberty",
    library,
    "--tie",
    "test_mode=0",
    "--launch",
    "capture",
    "--time-limit",
    String(GOAL_SECONDS),
  ];
  const [list, patterns] = [join(scratch, "ri5cy.paths"), join(scratch, "ri5cy.pat")];

  for (const choice of [[], ["--testable"]]) {
    const item = ["select --segment 2", ...choice].join(" ");
    const run = await context.atspeed(["select", netlist, "--segment", "2", ...choice, ...flags, "-o", list]);
    yield timeRow(item, run);
    yield* figureRows(item, run, ["segments", "covered", "untestable", "blocked", "aborted", "selected"]);
  }

  const tests = await context.atspeed(["atpg", netlist, "--paths", list, ...flags, "-o", patterns]);
  yield* figureRows("atpg --paths", tests, ["targeted", "targetCoverage", "detected", "pairs", "stopped"]);

  const estimate = await context.atspeed(["estimate", netlist, patterns, "--precision", "1%", ...flags]);
  yield timeRow("estimate --precision 1%", estimate);
  yield* figureRows("estimate --precision 1%", estimate, ["testCoverage", "low", "high", "sampled"]);
}
