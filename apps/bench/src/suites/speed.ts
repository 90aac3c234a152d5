import { classifyBoth, gradeBoth, type Kind } from "../beside-refcheck.js";
import { summaryRows } from "../beside-release.js";
import type { Context } from "../context.js";
import type { Row, Suite } from "../suite.js";
import { speedRow } from "../timing.js";

async function* classification(context: Context): AsyncIterable<Row> {
  const names = context.settings.full
    ? ["c1355", "c1908", "c2670", "c3540", "c5315", "c7552", "s38417", "s38584"]
    : ["c880", "s1423"];
  const ratios: number[] = [];
  for (const name of names) {
    for (const kind of ["robust", "non-robust"] as const) {
      const { rows, ratio } = await classifyBoth(context, name, kind);
      ratios.push(ratio);
      yield* rows;
    }
  }
  yield* summaryRows(ratios);
}

async function* grading(context: Context): AsyncIterable<Row> {
  const cases: [string, number, Kind][] = context.settings.full
    ? [
        ["s38417", 16_384, "robust"],
        ["s38417", 16_384, "non-robust"],
        ["c6288", 1000, "non-robust"],
      ]
    : [["s5378", 4096, "non-robust"]];
  for (const [name, pairs, kind] of cases) yield* (await gradeBoth(context, name, kind, pairs)).rows;
}

async function* threads(context: Context): AsyncIterable<Row> {
  const name = context.settings.full ? "s38417" : "s1423";
  const file = await context.benchFile(name);
  for (const command of [["classify"], ["atpg", "--all", "--effort", "low"]]) {
    const one = await context.atspeed([...command, file, "--jobs", "1"]);
    const two = await context.atspeed([...command, file, "--jobs", "2"]);
    yield speedRow(`${name}, ${command.join(" ")}`, one, two);
  }
}

/** Complete robust test sets by first-fit SAT merging, the most conflicting faults first, best of five orders. */
const FIRST_FIT_PAIRS = { s27: 9, s298: 58, s344: 94, s386: 114, s526: 124, s820: 225 };

async function* testSetSizes(context: Context): AsyncIterable<Row> {
  for (const [name, reference] of Object.entries(FIRST_FIT_PAIRS)) {
    for (const effort of context.settings.full ? ["normal", "high"] : ["normal"]) {
      const flags = [
        "--all",
        "--sensitization",
        "robust",
        "--effort",
        effort,
        "--seed",
        String(context.settings.seed),
      ];
      const { json } = await context.atspeed(["atpg", await context.benchFile(name), ...flags]);
      const ours = Number(json.pairs);
      const verdict = ours < reference ? "improved" : ours === reference ? "reproduced" : "differs";
      const why = `no set can have fewer than ${String(json.pairsLowerBound)}`;
      yield { item: `${name}, ${effort} effort`, measure: "pairs", reference, ours, verdict, why };
    }
  }
}

export const suite: Suite = {
  title: "Path delay faults: speed and test set size",
  tables: [
    { title: "Classification", reference: "refcheck", rows: classification },
    { title: "Grading", reference: "refcheck", rows: grading },
    { title: "Two threads against one", reference: "one thread", rows: threads },
    { title: "Size of complete robust test sets", reference: "first fit", rows: testSetSizes },
  ],
};
