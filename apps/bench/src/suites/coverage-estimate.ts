import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Context } from "../context.js";
import { calibration, longestPathBias } from "../coverage-estimate/accuracy.js";
import { workedExamples } from "../coverage-estimate/examples.js";
import type { Row, Suite } from "../suite.js";
import { rounded, speedRow } from "../timing.js";

/** The arguments that name a circuit and 1,000 random pairs for it. */
async function withRandomPairs(context: Context, name: string): Promise<string[]> {
  const { scratch, seed } = context.settings;
  const [netlist, patterns] = [await context.benchFile(name), join(scratch, `${name}.pat`)];
  await writeFile(patterns, (await context.refcheck("random", netlist, "1000", String(seed))).stdout);
  return [netlist, patterns, "--seed", String(seed)];
}

function intervalOf({ low, high, sampled }: Record<string, unknown>): string {
  return `${(100 * Number(low)).toPrecision(4)} to ${(100 * Number(high)).toPrecision(4)} from ${String(sampled)} faults`;
}

async function* precision(context: Context): AsyncIterable<Row> {
  const name = context.settings.full ? "s38417" : "s1423";
  const inputs = await withRandomPairs(context, name);
  const whole = await context.atspeed(["classify", inputs[0], "--sensitization", "non-robust"]);
  for (const points of [1, 0.1]) {
    const run = await context.atspeed(["estimate", ...inputs, "--precision", `${points}%`]);
    const truth = (100 * Number(run.json.detected)) / Number(whole.json.testable);
    const ours = 100 * Number(run.json.testCoverage);
    const item = `${name}, to ${points} point`;
    yield {
      item,
      measure: "test coverage, %",
      reference: truth.toFixed(2),
      ours: ours.toFixed(2),
      verdict: run.json.precisionMet && Math.abs(ours - truth) <= points ? "reproduced" : "differs",
      why: intervalOf(run.json),
    };
    yield speedRow(item, whole, run);
    if (name !== "s38417" || points === 1) continue;
    yield {
      item: "s38417, the patent's experiment",
      measure: "error of the estimate, points",
      reference: 0.1,
      ours: rounded(Math.abs(ours - truth)),
      verdict: "not comparable",
      why: "the patterns behind its 85.7% against 85.6% are unpublished",
    };
  }
}

async function* beyondClassification(context: Context): AsyncIterable<Row> {
  for (const name of context.settings.full ? ["b14", "c6288"] : ["c3540"]) {
    const { json } = await context.atspeed(["estimate", ...(await withRandomPairs(context, name))]);
    const ours = rounded(100 * Number(json.testCoverage));
    yield { item: name, measure: "test coverage, %", ours, verdict: "not comparable", why: intervalOf(json) };
  }
}

export const suite: Suite = {
  title: "Method for Evaluating Delay Test Quality (patent)",
  tables: [
    { title: "The three embodiments", rows: workedExamples },
    { title: "A requested precision", reference: "full classification", rows: precision },
    { title: "Calibration over 200 seeds", reference: "nominal", rows: calibration },
    { title: "Longest-path sampling", reference: "exact", rows: longestPathBias },
    { title: "Circuits with very many paths", rows: beyondClassification },
  ],
};
