// The paper's Tables 3 and 4. Its vectors are unpublished, so these use no more pairs than it names.
import { appendFile, readFile } from "node:fs/promises";
import { join } from "node:path";
import { seededRandom } from "@atspeed/circuit";
import type { Context } from "../context.js";
import { compared, type Row } from "../suite.js";
import { rounded } from "../timing.js";

const ROBUST = ["--sensitization", "robust"];
const TABLE_3 = [
  { name: "s298", pairs: 704, "pomeranz-reddy": 20.5, heragu: 66.6 },
  { name: "s526", pairs: 1416, "pomeranz-reddy": 17.3, heragu: 78.8 },
  { name: "s820", pairs: 1968, "pomeranz-reddy": 19.0, heragu: 89.0 },
];
const TABLE_4 = [
  { name: "s298", pairs: 94, modified: 51, table: 57 },
  { name: "s526", pairs: 206, modified: 72.3, table: 79.4 },
  { name: "s820", pairs: 405, modified: 91, table: 95 },
];

const percent = (fraction: unknown): number => rounded(100 * Number(fraction));
const some = <T>(context: Context, all: T[]): T[] => (context.settings.full ? all : all.slice(0, 1));

async function estimatorRow(
  context: Context,
  name: string,
  patterns: string,
  estimator: string,
  reference: number,
): Promise<Row> {
  const { json } = await context.atspeed([
    "grade",
    await context.benchFile(name),
    patterns,
    ...ROBUST,
    "--estimator",
    estimator,
  ]);
  return {
    item: `${name}, ${String(json.pairs)} pairs`,
    measure: `${estimator} estimate, %`,
    reference,
    ours: percent((json.estimator as { faultCoverage: number }).faultCoverage),
    verdict: "not comparable",
    why: `other patterns; their exact coverage is ${percent(json.faultCoverage)}%`,
  };
}

/** A complete robust test set, then as many random pairs as make up the paper's number. */
export async function* estimators(context: Context): AsyncIterable<Row> {
  const { scratch, seed } = context.settings;
  for (const row of some(context, TABLE_3)) {
    const [netlist, patterns] = [await context.benchFile(row.name), join(scratch, "table3.pat")];
    const { json } = await context.atspeed(["atpg", netlist, "--all", ...ROBUST, "-o", patterns]);
    const width = (await readFile(patterns, "utf8")).trimEnd().split(" ").at(-1)!.length;
    const random = seededRandom(seed);
    const vector = (): string => Array.from({ length: width }, () => random.below(2)).join("");
    await appendFile(
      patterns,
      Array.from({ length: row.pairs - Number(json.pairs) }, () => `${vector()} ${vector()}\n`).join(""),
    );
    for (const estimator of ["pomeranz-reddy", "heragu"] as const) {
      yield await estimatorRow(context, row.name, patterns, estimator, row[estimator]);
    }
  }
}

export async function* selectedCoverage(context: Context): AsyncIterable<Row> {
  const { scratch, seed } = context.settings;
  const [list, patterns] = [join(scratch, "selected.paths"), join(scratch, "selected.pat")];
  const flags = [...ROBUST, "--seed", String(seed)];
  // The paper's segments have two nodes. Three give more paths to test, and still need fewer pairs.
  const cases = some(context, TABLE_4).flatMap((row) => ["2", "3"].map((segment) => ({ ...row, segment })));
  for (const { name, pairs, modified, table, segment } of cases) {
    const item = `${name}, segments of ${segment}`;
    const netlist = await context.benchFile(name);
    await context.atspeed(["select", netlist, "--segment", segment, ...flags, "-o", list]);
    await context.atspeed(["atpg", netlist, "--paths", list, ...flags, "-o", patterns]);
    const { json } = await context.atspeed(["grade", netlist, patterns, ...ROBUST]);
    const [used, ours] = [Number(json.pairs), percent(json.faultCoverage)];
    const verdict = used <= pairs && ours > table ? "improved" : "differs";
    const why =
      verdict === "differs" ? `${ours}% with ${used} pairs, against ${table}% with ${pairs}` : undefined;
    yield { item, measure: "pairs", reference: pairs, ours: used, verdict, why };
    yield { item, measure: "robust coverage, %", reference: table, ours, verdict, why };
    yield await estimatorRow(context, name, patterns, "modified-heragu", modified);
    const [reference] = (await context.refcheck("grade", netlist, "robust", patterns)).stdout.split("\t");
    yield compared({
      item,
      measure: "detected faults, against refcheck",
      reference,
      ours: String(json.detected),
    });
  }
}
