import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type Random, seededRandom } from "@atspeed/circuit";
import { parseNetlist } from "@atspeed/netlist-io";
import { writePatterns } from "@atspeed/pattern-io";
import type { Context } from "../context.js";
import type { Row } from "../suite.js";
import { generatedDesign } from "./design.js";
import { noted, under } from "./goal.js";
import { measured, type MeasuredRun } from "./peak-memory.js";

const PAIRS = 256;
const MOST_GROWTH = 13;
const MOST_GB = 8;

interface Design {
  readonly gates: number;
  readonly item: string;
  readonly netlist: string;
  /** Random pairs. */
  readonly patterns: string;
}

const largestSize = (context: Context): number => (context.settings.full ? 1_000_000 : 10_000);

function randomVector(length: number, random: Random): Uint8Array {
  return new Uint8Array(length).map(() => random.bits() & 1);
}

async function writeDesign(context: Context, gates: number): Promise<Design> {
  const { scratch, seed } = context.settings;
  const [netlist, patterns] = ["bench", "pat"].map((ending) => join(scratch, `generated-${gates}.${ending}`));
  const text = [...generatedDesign(gates, seed)].join("");
  const circuit = parseNetlist(text, { file: netlist });
  const random = seededRandom(seed, 1);
  const pairs = Array.from({ length: PAIRS }, () => ({
    v1: randomVector(circuit.sourceCount, random),
    v2: randomVector(circuit.sourceCount, random),
  }));
  await writeFile(netlist, text);
  await writeFile(patterns, writePatterns(circuit, { pairs }));
  return { gates, item: `${gates.toLocaleString("en")} gates`, netlist, patterns };
}

function* growth(item: string, small: MeasuredRun, large: MeasuredRun): Iterable<Row> {
  yield noted(item, "seconds", large.seconds, `${large.cpuSeconds.toFixed(1)} s of CPU`);
  yield under(item, "peak memory, GB", MOST_GB, large.peakBytes / 1e9);
  yield under(item, "growth in time, from a tenth of the gates", MOST_GROWTH, large.seconds / small.seconds);
  yield under(item, "growth in CPU time", MOST_GROWTH, large.cpuSeconds / small.cpuSeconds);
  yield under(item, "growth in memory", MOST_GROWTH, large.peakBytes / small.peakBytes);
}

export async function* readingAndGrading(context: Context): AsyncIterable<Row> {
  const gates = largestSize(context);
  const [small, large] = [await writeDesign(context, gates / 10), await writeDesign(context, gates)];
  const read = ({ netlist }: Design): Promise<MeasuredRun> => measured(context, ["stats", netlist]);
  const [smallRead, largeRead] = [await read(small), await read(large)];
  // In a small design, Node itself is most of the memory.
  if (context.settings.full)
    yield under(`${large.item}, stats`, "peak bytes a gate", 500, largeRead.peakBytes / gates);
  yield* growth(`${large.item}, stats`, smallRead, largeRead);
  for (const model of ["transition", "path"]) {
    const grade = ({ netlist, patterns }: Design): Promise<MeasuredRun> =>
      measured(context, ["grade", netlist, patterns, "--model", model]);
    yield* growth(`${large.item}, grade ${PAIRS} pairs, ${model}`, await grade(small), await grade(large));
  }
}

/** A table for `atpg` with these flags on the largest design. */
export function generation(...flags: string[]): (context: Context) => AsyncIterable<Row> {
  return async function* (context) {
    const { item, netlist, patterns } = await writeDesign(context, largestSize(context));
    const { json, seconds, cpuSeconds, peakBytes } = await measured(context, [
      "atpg",
      netlist,
      ...flags,
      "-o",
      patterns,
    ]);
    yield under(item, "peak memory, GB", MOST_GB, peakBytes / 1e9);
    yield noted(item, "seconds", seconds, `${cpuSeconds.toFixed(1)} s of CPU`);
    const counts = ["targeted", "detected", "untestable", "aborted"].map(
      (name) => `${String(json[name])} ${name}`,
    );
    yield noted(item, "pairs", Number(json.pairs), counts.join(", "));
  };
}
