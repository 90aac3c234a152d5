import { join } from "node:path";
import type { Context } from "../context.js";
import { compared, type Row, type Suite } from "../suite.js";

const FAN_CIRCUITS = ["s27", "s208", "s510", "s953", "s1196", "s5378", "s9234"];
/** From the header of its transition patterns. */
const TETRAMAX = { faults: 61_334, testCoverage: "84.30", patterns: 1147 };

async function b15({ data }: Context): Promise<string[]> {
  return [
    await data.path("flows/kyupy/b15_2ig.v.gz"),
    "--liberty",
    await data.path("flows/kyupy/b15_cell_functions.lib"),
  ];
}

async function replay(context: Context, design: string[], stil: string): Promise<Row> {
  const copy = join(context.settings.scratch, "replayed.pat");
  const { json } = await context.atspeed(["export", ...design, await context.data.path(stil), "-o", copy]);
  const item = stil.slice(stil.lastIndexOf("/") + 1);
  return compared({ item, measure: "response mismatches", reference: 0, ours: Number(json.mismatches) });
}

async function* tetramaxReplays(context: Context): AsyncIterable<Row> {
  for (const kind of ["sa", "tf"])
    yield replay(context, await b15(context), `flows/kyupy/b15_2ig.${kind}_nf.stil.gz`);
}

async function* fanReplays(context: Context): AsyncIterable<Row> {
  const cells = [
    "--liberty",
    await context.data.path("liberty/nangate45_typ.lib.gz"),
    "--cell-alias",
    "BUF_X3=BUF_X2",
  ];
  for (const name of context.settings.full ? FAN_CIRCUITS : FAN_CIRCUITS.slice(0, 2)) {
    const netlist = await context.data.path(`flows/fan_atpg/${name}.v`);
    yield replay(context, [netlist, ...cells], `flows/fan_atpg/FAN_${name}.stil`);
  }
}

async function* transitionTests(context: Context): AsyncIterable<Row> {
  const { full, seed, scratch } = context.settings;
  const design = [...(await b15(context)), "--model", "transition"];
  const stil = join(scratch, "b15.stil");
  const search = [
    "--launch",
    "capture",
    "--input-launch",
    "--effort",
    full ? "normal" : "low",
    "--seed",
    String(seed),
  ];
  const { json: made } = await context.atspeed(["atpg", ...design, ...search, "-o", stil]);
  const { json: ours } = await context.atspeed(["grade", ...design, stil]);
  const { json: theirs } = await context.atspeed([
    "grade",
    ...design,
    await context.data.path("flows/kyupy/b15_2ig.tf_nf.stil.gz"),
  ]);
  const item = "b15_2ig";
  const [detected, reference, pairs] = [Number(ours.detected), Number(theirs.detected), Number(ours.pairs)];
  const better = (isBetter: boolean): Row["verdict"] => (isBetter ? "improved" : "differs");
  yield {
    item,
    measure: "faults detected, both graded here",
    reference,
    ours: detected,
    verdict: better(detected >= reference),
  };
  yield {
    item,
    measure: "patterns",
    reference: TETRAMAX.patterns,
    ours: pairs,
    verdict: better(pairs < TETRAMAX.patterns),
  };
  const why =
    "TetraMAX also lists the clock, reset and scan pins, and keeps faults that the constraints block";
  yield {
    item,
    measure: "faults",
    reference: TETRAMAX.faults,
    ours: Number(made.faults),
    verdict: "not comparable",
    why,
  };
  const coverage = (100 * Number(made.testCoverage)).toFixed(2);
  yield {
    item,
    measure: "test coverage, %",
    reference: TETRAMAX.testCoverage,
    ours: coverage,
    verdict: "not comparable",
    why,
  };
}

export const suite: Suite = {
  title: "Other tools' scan patterns",
  tables: [
    { title: "Replaying TetraMAX's STIL", reference: "expected", rows: tetramaxReplays },
    { title: "Replaying FAN_ATPG's STIL", reference: "expected", rows: fanReplays },
    { title: "Transition tests, launch on capture", reference: "TetraMAX", rows: transitionTests },
  ],
};
