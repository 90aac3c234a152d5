import { readFileSync, rmSync } from "node:fs";
import { seededRandom } from "@atspeed/circuit";
import { writeNetlist } from "@atspeed/netlist-io";
import { writePatterns } from "@atspeed/pattern-io";
import { randomCircuit, randomPairs } from "@atspeed/testing";
import { expect } from "vitest";
import { background } from "./background.js";
import { scratch } from "./cli.js";

/** A scratch folder with `design.bench`, a random sequential circuit, and `random.pat` for it. */
export function withDesign(gates: number, seed = 1) {
  const shape = { gates, inputs: gates >> 4, flipFlops: gates >> 2, unknowns: false };
  const circuit = randomCircuit(seed, shape);
  const pairs = randomPairs(circuit, 100, seededRandom(seed));
  return scratch({
    "design.bench": writeNetlist(circuit, { format: "bench" }),
    "random.pat": Buffer.concat([...writePatterns(circuit, { pairs })]),
  });
}

/** Runs a command that must succeed. Returns its JSON and the file that it wrote to `-o`, which it removes. */
export async function outcome(args: string[], env?: Record<string, string>) {
  const { status, stdout, stderr } = await background([...args, "--json"], env).ended;
  expect(status, stderr).toBe(0);
  if (!args.includes("-o")) return { stdout };
  const file = args[args.indexOf("-o") + 1];
  const written = readFileSync(file, "latin1");
  rmSync(file);
  return { stdout, written };
}

type InFolder = (name: string) => string;

/** A run of many tasks. */
export const longRun = (at: InFolder) => ["select", at("design.bench"), "--testable", "-o", at("out.pat")];

const MODELS = ["path", "transition", "stuck-at", "iddt-gate", "iddt-open", "iddt-path"];
/** Each command and each model at least once. Set ATSPEED_ALL_RUNS for every combination. */
const SAMPLE = [
  "grade path",
  "estimate path",
  "atpg transition",
  "classify stuck-at",
  "atpg iddt-gate",
  "grade iddt-open",
  "classify iddt-path",
];

/** Every kind of long run. */
export function everyRun(at: InFolder) {
  const [design, patterns] = [at("design.bench"), at("random.pat")];
  const commands = [
    ["classify", design],
    ["atpg", design, "-o", at("out.pat")],
    ["grade", design, patterns],
    ["estimate", design, patterns, "--sample", "50"],
  ];
  return commands
    .flatMap((command) => MODELS.map((model) => [...command, "--model", model]))
    .filter((args) => process.env.ATSPEED_ALL_RUNS || SAMPLE.includes(`${args[0]} ${args.at(-1)}`));
}
