// Path delay tests for real designs under capture launch. In quick mode a small circuit stands in for each.
import type { AtspeedRun, Context } from "../context.js";
import { designArguments } from "../designs.js";
import { atLeast, noted, under } from "../scale/goal.js";
import type { Row, Suite } from "../suite.js";

const STAND_IN = "s5378";
const THROUGH_GATES = ["atpg", "--per-gate", "1"];
const LONGEST = ["paths", "--longest", "1000", "--testable"];
const TIME_LIMIT = 10;

async function run(
  context: Context,
  design: string,
  [command, ...flags]: readonly string[],
): Promise<AtspeedRun> {
  return context.atspeed([
    command,
    ...(await designArguments(context, design)),
    "--launch",
    "capture",
    ...flags,
  ]);
}

async function* throughGates(context: Context): AsyncIterable<Row> {
  for (const design of context.settings.full ? ["ibex", "AES", "ri5cy"] : [STAND_IN]) {
    const { seconds, json } = await run(context, design, THROUGH_GATES);
    const gates = json.gates as Record<string, string>;
    const { coverage, provedCoverage } = json.smallDelays as Record<string, number>;
    const gateCount = Object.values(gates).reduce((sum, count) => sum + Number(count), 0);

    yield noted(design, "seconds", seconds, `${String(json.pairs)} pairs`);
    yield under(design, "% of the gates aborted", 2, (100 * Number(gates.aborted)) / gateCount);
    yield atLeast(design, "% small-delay coverage", 95, 100 * coverage);
    yield atLeast(design, "% proved", 85, 100 * provedCoverage);
  }
}

async function* longest(context: Context): AsyncIterable<Row> {
  const design = context.settings.full ? "ibex" : STAND_IN;
  const { seconds, json } = await run(context, design, LONGEST);
  const last = (json.paths as { length: number }[]).at(-1)!.length;

  yield noted(design, "seconds", seconds);
  yield under(
    design,
    "% by which a missing path may exceed the last",
    2,
    Math.max(0, 100 * (Number(json.boundOnOthers) / last - 1)),
  );
}

async function* stopped(context: Context): AsyncIterable<Row> {
  const design = context.settings.full ? "ibex" : STAND_IN;
  for (const job of [THROUGH_GATES, LONGEST]) {
    const { seconds } = await run(context, design, [...job, "--time-limit", String(TIME_LIMIT)]);
    yield under(`${design}, ${job[0]}`, `seconds, with a limit of ${TIME_LIMIT}`, TIME_LIMIT + 2, seconds);
  }
}

export const suite: Suite = {
  title: "Path delay tests for real chips",
  tables: [
    { title: "The longest path through each gate", reference: "goal", rows: throughGates },
    { title: "The 1,000 longest testable paths", reference: "goal", rows: longest },
    { title: "Time limits", reference: "goal", rows: stopped },
  ],
};
