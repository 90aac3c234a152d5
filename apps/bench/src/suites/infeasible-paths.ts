import { readFile } from "node:fs/promises";
import type { Analysis, Statistics } from "@atspeed/cdfg-infeasible";
import { findInfeasiblePaths } from "@atspeed/flow";
import type { Context } from "../context.js";
import { compared, type Row, type Suite, type Table } from "../suite.js";

/** From the bundle in apps/bench/dist. */
const BIT_FUNCTIONS = new URL("../../../examples/vhdl/bit_functions.vhd", import.meta.url);
const EDITED = "the paper's files were edited and are unpublished";
const MACHINE = "another machine, and the paper's files were edited";

/** The published columns, in the order of the measures of each table below. */
const BENCHMARKS = [
  {
    item: "b14",
    file: "itc99/vhdl/b14.vhd",
    isSlow: true,
    2: [840, 2, 15625, 524, 9312 + 136],
    3: [1643, 85, 26],
    4: [402, 354, 44, 127 + 253],
  },
  {
    item: "b15",
    file: "itc99/vhdl/b15.vhd",
    isSlow: false,
    2: [925, 4, 19245, 504, 1045 + 122],
    3: [1865, 72, 12],
    4: [298, 171, 50, 256 + 395],
  },
  {
    item: "GCD",
    file: "hlsynth92/gcd.vhd",
    isSlow: false,
    2: [772, 2, 19548, 325, 9409 + 80],
    3: [2019, 112, 31],
    4: [817, 621, 171, 991 + 1822],
  },
  {
    item: "DIFFEQ",
    file: "hlsynth92/diffeq.vhd",
    isSlow: true,
    2: [845, 3, 21348, 412, 9928 + 96],
    3: [2603, 291, 81],
    4: [928, 553, 222, 1405 + 2654],
  },
];

interface Run {
  readonly analysis: Analysis;
  readonly lines: number;
  readonly seconds: number;
  sum(figure: (statistics: Statistics) => number | bigint): bigint;
}

const runs = new Map<string, Run>();

async function runOf(context: Context, name: string): Promise<Run> {
  if (runs.has(name)) return runs.get(name)!;
  const file = await context.data.path(name);
  const [text, functions] = await Promise.all([readFile(file, "latin1"), readFile(BIT_FUNCTIONS)]);
  const start = process.cpuUsage();
  const analysis = await findInfeasiblePaths([{ file, content: text }, functions], { baseline: true });
  const run: Run = {
    analysis,
    lines: text.trimEnd().split("\n").length,
    seconds: Math.round(process.cpuUsage(start).user / 1e4) / 100,
    sum: (figure) => analysis.processes.reduce((sum, { statistics }) => sum + BigInt(figure(statistics)), 0n),
  };
  runs.set(name, run);
  return run;
}

/** A baseline that ran out of budget has not removed nothing: it has not finished. */
function ofBaseline(figure: "byConflicts" | "feasibleRemoved"): (run: Run) => bigint | string {
  return (run) => {
    const count = run.sum(({ baseline }) => baseline![figure]);
    if (!run.analysis.processes.some(({ statistics }) => statistics.baseline!.outOfBudget)) return count;
    return count > 0n ? `at least ${count}, then out of budget` : "out of budget";
  };
}

const SECONDS = "CPU seconds (ours: the whole analysis, with SAT and the baseline)";

function paperTable(
  title: string,
  column: 2 | 3 | 4,
  measures: Record<string, (run: Run) => number | bigint | string>,
): Table {
  return {
    title,
    async *rows(context) {
      for (const benchmark of BENCHMARKS.filter(({ isSlow }) => context.settings.full || !isSlow)) {
        const run = await runOf(context, benchmark.file);
        yield* Object.entries(measures).map(([measure, of], index): Row => {
          const why = measure === SECONDS ? MACHINE : EDITED;
          return {
            item: benchmark.item,
            measure,
            reference: benchmark[column][index],
            ours: of(run),
            verdict: "not comparable",
            why,
          };
        });
      }
    },
  };
}

/** Our own code for the situations of the figures, whose listings are not in the text. */
async function analyzeBody(body: string): Promise<Analysis> {
  const text = `entity e is port (a, b : in bit); end; architecture r of e is begin
    process (a, b) variable x : bit; begin ${body} end process; end;`;
  return findInfeasiblePaths([text], { baseline: true });
}

async function* examples(): AsyncGenerator<Row> {
  const conflict = await analyzeBody(
    "if a = '1' then null; end if; for i in 1 to 2 loop x := b; end loop; if a = '0' then null; end if;",
  );
  yield {
    item: "Table I",
    measure: "paths removed by conflicts across a loop",
    ours: conflict.infeasible,
    verdict: "not comparable",
    why: "the code of Fig. 4 is not in the text",
  };
  const toggle = await analyzeBody(
    "x := '1'; for i in 1 to 3 loop x := not x; end loop; if x = '0' then null; end if;",
  );
  const ours = toggle.processes[0].statistics.baseline!.feasibleRemoved > 0n ? "yes" : "no";
  yield compared({
    item: "Section 2B",
    measure: "the superset-only baseline removes a feasible path",
    reference: "yes",
    ours,
  });
}

export const suite: Suite = {
  title:
    "Jayaraman and Tragoudas, Performance Validation Through Implicit Removal of Infeasible Paths of the Behavioral Description",
  tables: [
    { title: "Table I and the worked examples", rows: examples },
    paperTable("Table II: the data structures", 2, {
      lines: ({ lines }) => lines,
      loops: ({ analysis }) => analysis.processes.flatMap(({ segments }) => segments.slice(1)).length,
      "BDD nodes": (run) => run.sum(({ bddNodes }) => bddNodes),
      "ZDD nodes": (run) => run.sum(({ zddNodes }) => zddNodes),
      [SECONDS]: ({ seconds }) => seconds,
    }),
    paperTable("Table III: paths through dead blocks", 3, {
      "structural paths": ({ analysis }) => analysis.paths,
      "removed by the superset-only baseline (unsound)": (run) =>
        run.sum(({ baseline }) => baseline!.byDeadBlocks),
      "removed by subset and superset functions": (run) => run.sum(({ byDeadBlocks }) => byDeadBlocks),
    }),
    paperTable("Table IV: paths through conflicting blocks", 4, {
      "removed by the superset-only baseline (unsound)": ofBaseline("byConflicts"),
      "removed by subset and superset functions": (run) => run.sum(({ byConflicts }) => byConflicts),
      "feasible paths that the baseline removes": ofBaseline("feasibleRemoved"),
      [SECONDS]: ({ seconds }) => seconds,
    }),
    {
      title: "Beyond the paper: verdicts after SAT",
      async *rows(context) {
        for (const { item, file } of BENCHMARKS.filter(({ isSlow }) => context.settings.full || !isSlow)) {
          const { feasible, infeasible, unknown } = (await runOf(context, file)).analysis;
          const ours = `${feasible} / ${infeasible} / ${unknown}`;
          yield {
            item,
            measure: "feasible / infeasible / unknown",
            ours,
            verdict: "not comparable",
            why: "the paper proves no path feasible",
          };
        }
      },
    },
  ],
};
