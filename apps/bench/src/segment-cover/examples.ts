import { minimumCover, selectByFlags, selectByTable } from "@atspeed/segment-cover";
import { compared, type Row } from "../suite.js";

const paths = (text: string): string[][] => text.split(" ").map((path) => path.split("-"));

const FIGURE_1 = paths("2-5-7 1-6-8 1-5-7 2-6-8");
const SECTION_2C = paths("1-4-5-7-10 3-5-7-9 3-5-8 1-4-5-8 1-4-5-7-9");
const TABLE_1 = paths("1-4-5-7-9 1-4-5-7-10 1-4-5-8 3-5-7-9");
const TABLE_2 = paths(
  "1-4-5-7-9 1-4-5-7-10 1-4-5-8 1-4-6 3-5-7-9 3-5-7-10 3-5-8 3-6 2-4-6 2-4-5-7-9 2-4-5-7-10 2-4-5-8",
);

export function* workedExamples(): Iterable<Row> {
  const kept = (item: string, reference: number, chosen: string[][]): Row =>
    compared({ item, measure: "paths kept", reference, ours: chosen.length });
  yield kept("Fig. 1, a flag per line", 2, selectByFlags(FIGURE_1, 1));
  for (const [size, reference] of [
    [2, 3],
    [3, 4],
    [4, 5],
  ]) {
    yield kept(`Section 2c, length ${size}`, reference, selectByFlags(SECTION_2C, size));
  }
  yield kept("Section 3, flags", 4, selectByFlags(TABLE_1));
  yield kept("Section 3, flags with 1-4-5-7-9 last", 3, selectByFlags([...TABLE_1.slice(1), TABLE_1[0]]));
  const rows = selectByTable(TABLE_1).map((path) => path.join("-"));
  yield compared({
    item: "Table 1",
    measure: "rows",
    reference: "1-4-5-7-10 1-4-5-8 3-5-7-9",
    ours: rows.join(" "),
  });

  const steps = TABLE_2.flatMap((path) => path.slice(1).map((to, at) => [path[at], to] as const));
  const minimum = minimumCover(new Map(steps.map((edge) => [edge.join(), edge])).values());
  yield compared({ item: "Table 2", measure: "columns", reference: 10, ours: minimum.segments });
  yield {
    item: "Table 2",
    measure: "rows",
    ours: selectByTable(TABLE_2).length,
    verdict: "not comparable",
    why: `the paper selects none; the proved minimum is ${minimum.paths.length}`,
  };
}
