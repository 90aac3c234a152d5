import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { parsePatterns } from "@atspeed/pattern-io";
import type { AtspeedRun, Context } from "../context.js";
import { faultLists, fiveValues, pathLists, publishedTests } from "../iddt-faults/figures.js";
import { injections } from "../iddt-faults/injection.js";
import { countDetected } from "../iddt-faults/simple-simulator.js";
import { measured } from "../scale/peak-memory.js";
import { compared, type Row, type Suite } from "../suite.js";
import { rounded, speedRow } from "../timing.js";

const ISCAS =
  `c17 c432 c499 c880 c1355 c1908 c2670 c3540 c5315 c6288 c7552 s27 s298 s344 s349 s382 s386 s400 s420.1 s444
  s510 s526 s641 s713 s820 s832 s838.1 s953 s1196 s1238 s1423 s1488 s1494 s5378 s9234 s9234.1 s13207 s13207.1 s15850
  s15850.1 s35932 s38417 s38584 s38584.1`.split(/\s+/);
const MODELS = ["gate", "open"] as const;

function circuits({ settings }: Context): string[] {
  return settings.full ? ISCAS : ["c432", "s1423"];
}

async function* completeness(context: Context): AsyncIterable<Row> {
  const file = join(context.settings.scratch, "iddt.pat");
  for (const name of circuits(context)) {
    const circuit = await context.circuit(name);
    for (const model of MODELS) {
      const { json } = await context.atspeed([
        "atpg",
        await context.benchFile(name),
        "--model",
        `iddt-${model}`,
        "-o",
        file,
      ]);
      const { pairs } = parsePatterns(await readFile(file), circuit);
      yield compared({
        item: `${name}, ${model}`,
        measure: "faults detected; aborted",
        reference: `${countDetected(circuit, pairs)[model]}; 0`,
        ours: `${String(json.detected)}; ${String(json.aborted)}`,
      });
    }
  }
}

async function* besideVoltage(context: Context): AsyncIterable<Row> {
  const percent = ({ json }: AtspeedRun): number => Number((100 * Number(json.faultCoverage)).toFixed(2));
  for (const name of circuits(context)) {
    const file = await context.benchFile(name);
    const voltage = await context.atspeed(["atpg", file, "--model", "transition"]);
    for (const model of MODELS) {
      const item = `${name}, ${model}`;
      const current = await context.atspeed(["atpg", file, "--model", `iddt-${model}`]);
      const [reference, ours] = [Number(voltage.json.pairs), Number(current.json.pairs)];
      const pairs = compared({ item, measure: "pairs", reference, ours, why: "compaction is heuristic" });
      yield ours < reference ? { ...pairs, verdict: "improved", why: undefined } : pairs;
      yield {
        item,
        measure: "fault coverage, %",
        reference: percent(voltage),
        ours: percent(current),
        verdict: "not comparable",
        why: "the fault lists differ",
      };
      yield speedRow(item, voltage, current);
    }
  }
}

async function* pathGrading(context: Context): AsyncIterable<Row> {
  const { full, scratch } = context.settings;
  const file = join(scratch, "iddt-path.pat");
  const cases: [string, number][] = full
    ? [
        ["s38417", 4096],
        ["c6288", 1000],
        ["c6288", 4096],
      ]
    : [["c880", 256]];
  for (const [name, count] of cases) {
    const args = [await context.benchFile(name), "--model", "iddt-path"];
    await context.atspeed(["atpg", ...args, "--max-pairs", String(count), "-o", file]);
    const { json, seconds, peakBytes } = await measured(context, ["grade", args[0], file, ...args.slice(1)]);
    const figures = {
      "faults detected": json.exact
        ? String(json.detected)
        : `${String(json.detected)} to ${String(json.detectedAtMost)}`,
      "peak memory, MB": rounded(peakBytes / 1e6),
      seconds: rounded(seconds),
    };
    for (const [measure, ours] of Object.entries(figures)) {
      const item = `${name}, ${String(json.pairs)} of ${count} random pairs`;
      yield { item, measure, ours, verdict: "not comparable", why: "the patent gives no figure" };
    }
  }
}

export const suite: Suite = {
  title:
    "Ishida and Yamaguchi, Generating Test Patterns Used in Testing Semiconductor Integrated Circuit: faults",
  tables: [
    { title: "Five-valued logic (Figs. 3, 4 and 6)", rows: fiveValues },
    { title: "Tests for a slow gate and an open (Figs. 20 and 21)", rows: publishedTests },
    { title: "Faults detected by each pair (Figs. 23 and 25)", rows: faultLists },
    { title: "Paths detected (Fig. 28)", rows: pathLists },
    { title: "Complete test sets", reference: "simple simulator", rows: completeness },
    { title: "Current tests beside voltage tests", reference: "transition tests", rows: besideVoltage },
    { title: "Grading paths in bounded memory", rows: pathGrading },
    { title: "Detected faults, injected into the current", reference: "called detected", rows: injections },
  ],
};
