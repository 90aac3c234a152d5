// Every command at two sizes a factor of ten apart, and how soon each stops when it is told to.
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseNetlist } from "@atspeed/netlist-io";
import { writePatterns } from "@atspeed/pattern-io";
import type { Context } from "../context.js";
import { randomPairs } from "../random-pairs.js";
import { noted, under } from "../scale/goal.js";
import { measured, type MeasuredRun } from "../scale/peak-memory.js";
import * as shapes from "../scale/shapes.js";
import type { Row, Suite, Table } from "../suite.js";

const MOST_GROWTH = 13;
const MOST_SECONDS_LATE = 2;
const LIBERTY = fileURLToPath(new URL("../../../examples/flow/cells.lib", import.meta.url));

/** A command line in which `@name` is a file in the run's folder, and what makes its job grow faster, if anything. */
type Command = string | readonly [line: string, why: string];

interface Shape {
  readonly title: string;
  /** The larger size under `--full`. A quick run takes a tenth of it. */
  readonly size: number;
  readonly files: (
    size: number,
    context: Context,
  ) => Record<string, string> | Promise<Record<string, string>>;
  /** In order, so that one may read what another wrote. */
  readonly commands: (size: number) => readonly Command[];
}

function withPairs(bench: string, pairs: number): Record<string, string> {
  const circuit = parseNetlist(bench, { file: "d.bench" });
  const rows = writePatterns(circuit, { pairs: randomPairs(circuit, pairs, 1) });
  return { "d.bench": bench, "random.pat": Buffer.concat([...rows]).toString() };
}

const ofBench =
  (make: (size: number) => string): Shape["files"] =>
  (size) =>
    withPairs(make(size), 64);

const ANY_SHAPE = ["stats @d.bench", "convert @d.bench -o @d.v", "stats @d.v", "grade @d.bench @random.pat"];
const ON_THE_WHOLE_CHIP = "each fault on a clock or reset pin is simulated on the whole chip";
const CELLS = "@d.v --liberty LIBERTY";

const SHAPES: readonly Shape[] = [
  {
    title: "Random logic, by gates",
    size: 100_000,
    files: ofBench(shapes.randomLogic),
    commands: () => [
      ...ANY_SHAPE,
      "grade @d.bench @random.pat --model transition",
      "classify @d.bench --model stuck-at",
      "atpg @d.bench --model transition -o @t.pat",
      "atpg @d.bench --longest 100 -o @p.pat",
      "estimate @d.bench @random.pat --sample 100",
      "paths @d.bench --longest 100 --testable",
      "select @d.bench --segment 2",
      "iddt @d.bench @random.pat",
      "export @d.bench @random.pat --launch enhanced -o @copy.pat",
      "transform @d.bench",
    ],
  },
  {
    title: "A shift register of XOR stages",
    size: 20_000,
    files: ofBench(shapes.shiftRegister),
    commands: () => [
      ...ANY_SHAPE,
      "transform @d.bench --to rgn",
      "atpg @d.bench --model stuck-at",
      "classify @d.bench",
    ],
  },
  {
    title: "One XOR, by inputs",
    size: 10_000,
    files: ofBench(shapes.wideGate("XOR")),
    commands: () => [...ANY_SHAPE, "atpg @d.bench --model stuck-at", "classify @d.bench --model stuck-at"],
  },
  {
    title: "One AND, by inputs",
    size: 2000,
    files: ofBench(shapes.wideGate("AND")),
    commands: () => [
      ...ANY_SHAPE,
      "classify @d.bench --model stuck-at",
      "classify @d.bench",
      ["atpg @d.bench --model stuck-at", "n inputs need n + 1 tests of n values"],
    ],
  },
  {
    title: "A chain of inverters",
    size: 100_000,
    files: ofBench(shapes.inverterChain),
    commands: () => [
      ...ANY_SHAPE,
      "atpg @d.bench",
      "atpg @d.bench --model transition",
      "paths @d.bench --longest 2",
    ],
  },
  {
    title: "Long names, by characters",
    size: 100_000,
    files: ofBench(shapes.longNames),
    commands: () => [...ANY_SHAPE, "atpg @d.bench --report @r.html"],
  },
  {
    title: "Short scan chains",
    size: 20_000,
    files: (size) => ({ "d.v": shapes.shortChains(size) }),
    commands: () => [
      `check ${CELLS}`,
      `atpg ${CELLS} --longest 100 -o @t.stil --testbench @tb.v`,
      `grade ${CELLS} @t.stil`,
      `export ${CELLS} @t.stil -o @t.pat`,
    ],
  },
  {
    title: "Sign-off of short scan chains",
    size: 2000,
    files: (size) => ({ "d.v": shapes.shortChains(size) }),
    commands: () => [
      [`atpg ${CELLS} --model transition -o @t.stil`, ON_THE_WHOLE_CHIP],
      [`grade ${CELLS} @t.stil --model transition`, ON_THE_WHOLE_CHIP],
    ],
  },
  {
    title: "Cells without scan, by flip-flops",
    size: 5000,
    files: (size) => ({ "d.v": shapes.plainCells(size) }),
    commands: () => [`scan ${CELLS} -o @scan.v`, `flow ${CELLS} -o @tests`],
  },
  {
    title: "STIL of many patterns, by repeats",
    size: 2000,
    async files(size, context) {
      const [netlist, stil] = ["short.v", "short.stil"].map((name) => join(context.settings.scratch, name));
      await writeFile(netlist, shapes.shortChains(8));
      await context.atspeed(["atpg", netlist, "--liberty", LIBERTY, "--model", "transition", "-o", stil]);
      return {
        "d.v": shapes.shortChains(8),
        "t.stil": shapes.repeatedPatterns(await readFile(stil, "utf8"), size),
      };
    },
    commands: () => [`grade ${CELLS} @t.stil --model transition`],
  },
  {
    title: "VHDL, by processes",
    size: 2000,
    files: (size) => ({ "d.vhd": shapes.manyProcesses(size) }),
    commands: () => ["infeasible @d.vhd"],
  },
  {
    title: "Multipliers, by AND gates",
    size: 100_000,
    files: () => ({}),
    // Irreducible trinomials whose degrees are nearest to the roots of 1,000, 10,000 and 100,000.
    commands: (size) => [
      `gf ${size > 10_000 ? "x^316+x^63+1" : size > 1000 ? "x^100+x^15+1" : "x^31+x^3+1"} -o @m.bench`,
    ],
  },
];

async function prepared(
  context: Context,
  name: string,
  files: Record<string, string>,
): Promise<(line: string) => string[]> {
  const folder = join(context.settings.scratch, name);
  await mkdir(folder, { recursive: true });
  for (const [file, text] of Object.entries(files)) await writeFile(join(folder, file), text);
  return (line) =>
    line
      .split(" ")
      .map((word) =>
        word === "LIBERTY" ? LIBERTY : word.replace(/^@(.*)/, (_, file: string) => join(folder, file)),
      );
}

const shown = (line: string): string => line.replaceAll("@", "").replace(" --liberty LIBERTY", "");

function growthRows(item: string, small: MeasuredRun, large: MeasuredRun, why?: string): Row[] {
  const row = (measure: string, from: number, to: number, unit: string): Row => {
    const figures = `from ${from.toPrecision(3)} to ${to.toPrecision(3)} ${unit}`;
    if (why) return noted(item, measure, to / from, `${figures}: ${why}`);
    return { ...under(item, measure, MOST_GROWTH, to / from), why: figures };
  };
  return [
    row("growth in CPU time", small.cpuSeconds, large.cpuSeconds, "s"),
    row("growth in memory", small.peakBytes / 1e6, large.peakBytes / 1e6, "MB"),
  ];
}

function tableOf({ title, size: largest, files, commands }: Shape): Table {
  async function* rows(context: Context): AsyncIterable<Row> {
    const size = context.settings.full ? largest : largest / 10;
    const sizes = [size / 10, size];
    const argsOf = [];
    for (const each of sizes)
      argsOf.push(await prepared(context, `${title} ${each}`, await files(each, context)));

    for (const place of commands(size).keys()) {
      const runs = [];
      for (const [at, each] of sizes.entries()) {
        const [line] = [commands(each)[place]].flat();
        runs.push(await measured(context, argsOf[at](line)));
      }
      const [line, why] = [commands(size)[place]].flat();
      yield* growthRows(`${shown(line)}, ${size.toLocaleString("en")}`, runs[0], runs[1], why);
    }
  }
  return { title, reference: "goal", rows };
}

/** Each would take far longer than its limit on c6288, whose 10^20 paths are hard for every method. */
const LONG_RUNS = [
  "grade @d.bench @random.pat",
  "grade @d.bench @random.pat --report @r.html",
  "grade @d.bench @random.pat --model transition --timing-aware",
  "grade @d.bench @random.pat --model iddt-path",
  "classify @d.bench",
  "atpg @d.bench --all -o @p.pat",
  "atpg @d.bench --model transition --timing-aware -o @t.pat",
  "estimate @d.bench @random.pat --sample 100000",
  "paths @d.bench --longest 100000 --testable",
  "select @d.bench --segment 6 --testable",
  "iddt @d.bench @random.pat --delay-mode inertial --charge-resolution 0.01",
  "transform @d.bench --to rgn --verify",
];

async function* stopping(context: Context): AsyncIterable<Row> {
  const argsOf = await prepared(
    context,
    "c6288",
    withPairs(await readFile(await context.benchFile("c6288"), "utf8"), 2000),
  );
  const limit = context.settings.full ? 5 : 1;
  for (const line of context.settings.full ? LONG_RUNS : LONG_RUNS.slice(0, 1)) {
    const { seconds } = await context.atspeed([...argsOf(line), "--time-limit", String(limit)], {
      limitSeconds: limit + 60,
    });
    yield under(
      shown(line),
      `seconds past a limit of ${limit}`,
      MOST_SECONDS_LATE,
      Math.max(0, seconds - limit),
    );
  }
}

export const suite: Suite = {
  title: "Growth with the size of the input, and stopping",
  tables: [
    ...SHAPES.map(tableOf),
    { title: "Stopping at the time limit, on c6288", reference: "goal", rows: stopping },
  ],
};
