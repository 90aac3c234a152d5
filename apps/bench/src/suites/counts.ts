import { join } from "node:path";
import type { Context } from "../context.js";
import { EXPECTED, type Expected } from "../counts/expected.js";
import { compared, type Row, type Suite } from "../suite.js";

type Column = Exclude<keyof Expected, "name" | "pathFaults">;

const PATH_COLUMNS: Column[] = ["robust", "non-robust", "robust capture", "non-robust capture"];
const LINE_COLUMNS: Column[] = ["transition", "transition capture", "stuck-at"];
const QUICK = ["c17", "s298"];
/** Complete path delay test sets are made for circuits with fewer faults than this, and for the two named. */
const FAULTS_FOR_TEST_SETS = 100_000;
const LARGE_TEST_SETS = ["c7552", "s38417"];

function flagsOf(column: Column): string[] {
  const [kind, launch = "enhanced"] = column.split(" ");
  return [PATH_COLUMNS.includes(column) ? "--sensitization" : "--model", kind, "--launch", launch];
}

function circuits({ settings }: Context): readonly Expected[] {
  return EXPECTED.filter(({ name }) => settings.full || QUICK.includes(name));
}

async function* classified(context: Context, columns: readonly Column[]): AsyncIterable<Row> {
  for (const expected of circuits(context)) {
    for (const column of columns) {
      // ISCAS circuits that refcheck has not finished must at least come out with no aborted fault.
      const isIscas = /^[cs]/.test(expected.name) && expected.name !== "c6288";
      const reference = expected[column];
      if (reference === undefined && !(isIscas && column.endsWith("robust"))) continue;
      const { json } = await context.atspeed([
        "classify",
        await context.benchFile(expected.name),
        ...flagsOf(column),
      ]);
      const [item, ours] = [`${expected.name}, ${column}`, String(json.testable)];
      if (json.aborted !== "0")
        yield compared({ item, measure: "aborted", reference: 0, ours: String(json.aborted) });
      yield reference === undefined
        ? { item, measure: "testable", ours, verdict: "not comparable", why: "refcheck has no figure" }
        : compared({ item, measure: "testable", reference, ours });
    }
  }
}

async function* confirmed(
  context: Context,
  expected: Expected,
  columns: readonly Column[],
): AsyncIterable<Row> {
  const [file, patterns] = [
    await context.benchFile(expected.name),
    join(context.settings.scratch, "tests.pat"),
  ];
  for (const column of columns.filter((each) => expected[each] !== undefined)) {
    const target = PATH_COLUMNS.includes(column) ? ["--all"] : [];
    const { json } = await context.atspeed(["atpg", file, ...flagsOf(column), ...target, "-o", patterns]);
    const [kind, ...launch] = column.split(" ");
    const [checked] = (await context.refcheck("grade", file, kind, patterns, ...launch)).stdout.split("\t");
    yield compared({
      item: `${expected.name}, ${column}, ${String(json.pairs)} pairs`,
      measure: "detected / by refcheck / aborted",
      reference: `${expected[column]} / ${expected[column]} / 0`,
      ours: `${String(json.detected)} / ${checked} / ${String(json.aborted)}`,
    });
  }
}

export const suite: Suite = {
  title: "Exact counts, against an independent checker",
  tables: [
    {
      title: "Testable path delay faults",
      reference: "refcheck",
      rows: (context) => classified(context, PATH_COLUMNS),
    },
    {
      title: "Testable line faults",
      reference: "refcheck",
      rows: (context) => classified(context, LINE_COLUMNS),
    },
    {
      title: "Complete path delay test sets",
      reference: "testable",
      async *rows(context) {
        for (const expected of circuits(context)) {
          if (Number(expected.pathFaults) < FAULTS_FOR_TEST_SETS)
            yield* confirmed(context, expected, PATH_COLUMNS);
        }
      },
    },
    {
      title: "Large path delay test sets",
      reference: "testable",
      async *rows(context) {
        for (const expected of circuits(context)) {
          if (LARGE_TEST_SETS.includes(expected.name))
            yield* confirmed(context, expected, ["robust", "non-robust"]);
        }
      },
    },
    {
      title: "Complete line fault test sets",
      reference: "testable",
      async *rows(context) {
        for (const expected of circuits(context)) yield* confirmed(context, expected, LINE_COLUMNS);
      },
    },
  ],
};
