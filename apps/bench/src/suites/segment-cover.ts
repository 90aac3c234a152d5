import { selectPaths } from "@atspeed/flow";
import type { Context } from "../context.js";
import { estimators, selectedCoverage } from "../segment-cover/coverage.js";
import { workedExamples } from "../segment-cover/examples.js";
import { scanChip } from "../segment-cover/scan-chip.js";
import { compared, type Row, type Suite } from "../suite.js";

async function* againstTable(context: Context): AsyncIterable<Row> {
  for (const name of context.settings.full
    ? ["s298", "s526", "s820", "c880", "s1423", "s5378"]
    : ["s298", "c880"]) {
    const chip = await context.chip(name);
    const sizeBy = async (method: "flags" | "table" | "minimum"): Promise<number> =>
      (await selectPaths(chip, { method })).faults.length;
    const [flags, reference, ours] = [await sizeBy("flags"), await sizeBy("table"), await sizeBy("minimum")];
    const verdict = ours < reference ? "improved" : ours === reference ? "reproduced" : "differs";
    yield { item: name, measure: "faults selected", reference, ours, verdict, why: `flags keep ${flags}` };
  }
}

async function* againstBound(context: Context): AsyncIterable<Row> {
  const { full, seed } = context.settings;
  const testable = full ? ["s298", "c880", "s5378", "c3540", "s38417", "c6288"] : ["s298"];
  const cases = [
    ...["c6288", "s38417"].map((name) => [name]),
    ...testable.map((name) => [name, "--testable"]),
  ];
  for (const [name, ...flags] of cases) {
    const { json } = await context.atspeed([
      "select",
      await context.benchFile(name),
      "--seed",
      String(seed),
      ...flags,
    ]);
    const counts = ["segments", "covered", "untestable", "aborted"].map(
      (key) => `${String(json[key])} ${key}`,
    );
    const row = {
      item: `${name}, ${flags.length > 0 ? "testable" : "structural"} paths (${counts.join(", ")})`,
      measure: "faults selected",
      reference: String(json.lowerBound),
      ours: String(json.selected),
    };
    yield compared({ ...row, why: "the bound also counts on paths that are untestable" });
  }
}

export const suite: Suite = {
  title: "Bateni and Pedram, A New Method for Improving Path Delay Fault Coverage",
  tables: [
    { title: "Worked examples, Tables 1 and 2", rows: workedExamples },
    { title: "Table 3: flag estimators", rows: estimators },
    { title: "Table 4: coverage of the selected paths' tests", rows: selectedCoverage },
    { title: "Minimum flow against the table method", reference: "table method", rows: againstTable },
    { title: "Covers against their lower bound", reference: "lower bound", rows: againstBound },
    { title: "ri5cy under capture launch", reference: "goal", rows: scanChip },
  ],
};
