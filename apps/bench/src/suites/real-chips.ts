// Transition and stuck-at tests for real designs. Each command runs once: most take seconds, and the release minutes.
import { release, summaryRows } from "../beside-release.js";
import type { AtspeedRun, Context } from "../context.js";
import { designArguments } from "../designs.js";
import { clientShare } from "../scale/cluster.js";
import { atLeast, noted, under } from "../scale/goal.js";
import { measured } from "../scale/peak-memory.js";
import { compared, type Row, type Suite, type Table } from "../suite.js";
import { speedRow } from "../timing.js";

/** Transition faults are under capture launch. */
type Case = readonly [design: string, model: "stuck-at" | "transition"];

const CASES: readonly Case[] = [
  ["ri5cy", "stuck-at"],
  ["ibex", "stuck-at"],
  ["ibex", "transition"],
  ["AES", "transition"],
  ["b17", "transition"],
  ["vga_lcd", "stuck-at"],
];

/** In quick mode a small circuit stands in for each chip. */
function sized({ settings }: Context, [design, model]: Case, standIn = "s5378"): Case {
  return [settings.full ? design : standIn, model];
}

function casesOf(context: Context): readonly Case[] {
  return context.settings.full ? CASES : [sized(context, CASES[2])];
}

async function argumentsOf(context: Context, [design, model]: Case): Promise<string[]> {
  const { settings } = context;
  return [
    ...(await designArguments(context, design)),
    ...["--model", model, "--seed", String(settings.seed)],
    ...(model === "transition" ? ["--launch", "capture"] : []),
  ];
}

async function atpg(context: Context, given: Case, ...flags: string[]): Promise<AtspeedRun> {
  return context.atspeed(["atpg", ...(await argumentsOf(context, given)), ...flags]);
}

function abortedRow(item: string, { json }: AtspeedRun): Row {
  return compared({ item, measure: "aborted faults", reference: "0", ours: String(json.aborted) });
}

async function* besideTheRelease(context: Context): AsyncIterable<Row> {
  const ratios: number[] = [];
  for (const given of casesOf(context)) {
    const item = given.join(", ");
    const old = await release(["atpg", ...(await argumentsOf(context, given))]);
    const ours = await atpg(context, given);
    const [before, pairs] = [old, ours].map(({ json }) => Number(json.pairs));

    ratios.push(old.seconds / ours.seconds);
    yield speedRow(item, old, ours);
    yield {
      ...under(item, `patterns, over the release's ${before}`, 1.1, pairs / before),
      why: `${pairs} patterns`,
    };
    yield compared({
      item,
      measure: "detected faults",
      reference: String(old.json.detected),
      ours: String(ours.json.detected),
    });
    yield abortedRow(item, ours);
  }
  yield* summaryRows(ratios);
}

/** A failed `--verify` ends the command with status 1, and so the table. */
function everyCaseWith(...flags: string[]): Table["rows"] {
  return async function* (context) {
    for (const given of casesOf(context)) {
      const [item, run] = [given.join(", "), await atpg(context, given, ...flags)];
      yield noted(
        item,
        "seconds",
        run.seconds,
        `${String(run.json.pairs)} patterns, ${String(run.json.detected)} detected`,
      );
      yield abortedRow(item, run);
    }
  };
}

async function* hardestCase(context: Context): AsyncIterable<Row> {
  const given = sized(context, ["ri5cy", "transition"]);
  const [item, whole] = [given.join(", "), await atpg(context, given)];
  yield noted(item, "seconds", whole.seconds);
  yield under(item, "patterns", 3001, Number(whole.json.pairs));
  yield abortedRow(item, whole);

  const stopped = await atpg(context, given, "--time-limit", (whole.seconds / 4).toFixed(2));
  const share = Number(stopped.json.detected) / Number(whole.json.detected);
  yield atLeast(item, "% of its detections, in a quarter of the time", 95, 100 * share);

  const classified = await release(["classify", ...(await argumentsOf(context, given))]);
  yield speedRow(`${item}, beside the release's classify`, classified, whole);
}

async function* twoThreads(context: Context): AsyncIterable<Row> {
  const given = sized(context, ["ri5cy", "stuck-at"]);
  const [one, two] = [await atpg(context, given, "--jobs", "1"), await atpg(context, given, "--jobs", "2")];
  yield atLeast(given.join(", "), "speed of two threads over one", 1.7, one.seconds / two.seconds);
}

async function* largeDesign(context: Context): AsyncIterable<Row> {
  const cases = [sized(context, ["vga_lcd", "stuck-at"]), sized(context, ["leon3mp", "stuck-at"], "s9234")];
  const secondsPerGate: number[] = [];
  for (const given of cases) {
    const [item, args] = [given.join(", "), await argumentsOf(context, given)];
    const stats = await context.atspeed(["stats", args[0]]);
    const run = await measured(context, ["atpg", ...args]);

    secondsPerGate.push(run.seconds / Number(stats.json.gates));
    yield noted(item, "seconds", run.seconds, `${String(run.json.pairs)} patterns`);
    yield under(item, "peak memory, GB", 4, run.peakBytes / 1e9);
    yield abortedRow(item, run);
  }
  yield under(
    cases[1][0],
    `time per gate, over that of ${cases[0][0]}`,
    3,
    secondsPerGate[1] / secondsPerGate[0],
  );
}

async function* manyWorkers(context: Context): AsyncIterable<Row> {
  const given = sized(context, ["leon3mp", "stuck-at"]);
  yield* clientShare(context, given.join(", "), ["atpg", ...(await argumentsOf(context, given))]);
}

export const suite: Suite = {
  title: "Transition and stuck-at tests for real designs",
  tables: [
    { title: "Six runs", reference: "goal", rows: everyCaseWith() },
    { title: "Beside the release", reference: "release", rows: besideTheRelease },
    { title: "At high effort", reference: "goal", rows: everyCaseWith("--effort", "high") },
    { title: "With a second proof", reference: "goal", rows: everyCaseWith("--verify") },
    { title: "Transition tests of ri5cy", reference: "goal", rows: hardestCase },
    { title: "Two threads", reference: "goal", rows: twoThreads },
    { title: "A large design", reference: "goal", rows: largeDesign },
    { title: "Projection for many workers", reference: "goal", rows: manyWorkers },
  ],
};
