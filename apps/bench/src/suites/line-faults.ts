import { existsSync, realpathSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { generateLineTests, leastLineTests } from "@atspeed/atpg-tdf";
import { classifyBoth, gradeBoth } from "../beside-refcheck.js";
import type { Context } from "../context.js";
import { noted, under } from "../scale/goal.js";
import { measured } from "../scale/peak-memory.js";
import { Missing } from "../missing.js";
import { compared, type Row, type Suite } from "../suite.js";
import { speedRow, type Timed, timeProgram } from "../timing.js";

/** FAN_ATPG at 26b2b36, with static and dynamic compression and X-fill, on its own mapping of each circuit. */
const FAN_PATTERNS = {
  ...{ c432: 45, c880: 43, c6288: 28, c7552: 118, s5378: 117 },
  ...{ s9234: 156, s15850: 133, s35932: 21, s38417: 105, s38584: 133 },
};

async function stuckAtTests(
  context: Context,
  name: string,
  ...flags: string[]
): ReturnType<Context["atspeed"]> {
  const seed = String(context.settings.seed);
  return context.atspeed([
    "atpg",
    await context.benchFile(name),
    "--model",
    "stuck-at",
    "--seed",
    seed,
    ...flags,
  ]);
}

async function* stuckAtSizes(context: Context): AsyncIterable<Row> {
  const cases = Object.entries(FAN_PATTERNS);
  for (const [item, reference] of context.settings.full ? cases : cases.slice(0, 2)) {
    const { json } = await stuckAtTests(context, item);
    const ours = Number(json.pairs);
    const verdict = ours < reference ? "improved" : ours === reference ? "reproduced" : "differs";
    yield {
      item,
      measure: "patterns",
      reference,
      ours,
      verdict,
      why: `${String(json.aborted)} faults aborted`,
    };
  }
}

async function* smallestSets(context: Context): AsyncIterable<Row> {
  const names = Object.keys(FAN_PATTERNS);
  const options = { model: "stuck-at", effort: "high", seed: context.settings.seed } as const;
  let total = 0;

  for (const item of context.settings.full ? names : names.slice(0, 1)) {
    const circuit = await context.circuit(item);
    const { patterns } = await generateLineTests(circuit, options);
    const [reference, ours] = [await leastLineTests(circuit, patterns, options), patterns.length];
    total += ours;
    yield compared({ item, measure: "patterns", reference, ours, why: "the bound need not be reachable" });
  }
  yield noted("all", "patterns", total);
}

/** Runs FAN_ATPG on one of its own netlists. Its binary is bin/opt/fan in the folder that holds them. */
async function runFan(context: Context, name: string): Promise<Timed> {
  const program = realpathSync(context.peer("fan-atpg"));
  const cwd = join(dirname(program), "..", "..");
  const [library, netlist] = ["techlib/mod_nangate45.mdt", `mod_netlist/${name}.v`];
  for (const file of [library, netlist]) {
    if (!existsSync(join(cwd, file))) throw new Missing(`fan-atpg: there is no ${join(cwd, file)}`);
  }
  const commands = [
    ...[`read_lib ${library}`, `read_netlist ${netlist}`, "build_circuit --frame 1"],
    ...["set_fault_type saf", "add_fault --all"],
    ...["static_compression", "dynamic_compression", "X-Fill"].map((setting) => `set_${setting} on`),
    ...["run_atpg", "report_statistics", "exit"],
  ];
  const script = join(context.settings.scratch, "fan.script");
  await writeFile(script, `${commands.join("\n")}\n`);
  const run = await timeProgram(program, ["-f", script], {
    cwd,
    limitSeconds: context.settings.peerLimitSeconds,
  });
  // It ends with status 0 even when a command has failed.
  if (!run.stopped && !run.stdout.includes("#Patterns"))
    throw new Error(`FAN_ATPG made no tests for ${name}`);
  return run;
}

async function* stuckAtSpeed(context: Context): AsyncIterable<Row> {
  for (const name of context.settings.full ? ["s35932", "s38417", "s38584"] : ["s5378"]) {
    const peer = await runFan(context, name);
    yield speedRow(name, peer, await stuckAtTests(context, name));
    yield speedRow(`${name}, one thread`, peer, await stuckAtTests(context, name, "--jobs", "1"));
  }
}

async function* transitionSpeed(context: Context): AsyncIterable<Row> {
  const [classified, graded, pairs] = context.settings.full
    ? ["s38584", "s38417", 16_384]
    : ["s1423", "s5378", 4096];
  yield* (await classifyBoth(context, classified, "transition", "capture")).rows;
  yield* (await gradeBoth(context, graded, "transition", pairs)).rows;
}

async function* hardCircuits(context: Context): AsyncIterable<Row> {
  for (const name of context.settings.full ? ["b17", "b18_opt"] : ["b12"]) {
    const flags = ["--model", "transition", "--launch", "capture", "--seed", String(context.settings.seed)];
    const { json, peakBytes, seconds } = await measured(context, [
      "atpg",
      await context.benchFile(name),
      ...flags,
    ]);
    yield under(name, "faults aborted, %", 0.1, (100 * Number(json.aborted)) / Number(json.faults));
    yield under(name, "peak memory, GB", 2, peakBytes / 1e9);
    yield noted(name, "seconds", seconds, `${String(json.pairs)} pairs`);
  }
}

export const suite: Suite = {
  title: "Transition and stuck-at faults: speed and test set size",
  tables: [
    { title: "Size of stuck-at test sets", reference: "FAN_ATPG", rows: stuckAtSizes },
    { title: "Stuck-at test sets at high effort", reference: "lower bound", rows: smallestSets },
    { title: "Stuck-at test generation", reference: "FAN_ATPG", rows: stuckAtSpeed },
    { title: "Transition classification and grading", reference: "refcheck", rows: transitionSpeed },
    { title: "Transition tests under capture launch", reference: "goal", rows: hardCircuits },
  ],
};
