// Set cover as an integer program. The essential rows are taken, the rest of the table falls into parts that share no
// column, and each part that is small enough goes to HiGHS. The greedy cover stands wherever that does no better.
import { yieldToHost } from "@atspeed/tasks";
import type { Highs } from "highs";
import { columnCounts, essentialRows, greedyCover, type Table, withoutRedundantRows } from "./table.js";

/** Limits on size and nodes, not on time, so that the result is the same on every machine. */
interface ExactBudget {
  /** A part of the table with more entries than this keeps its greedy cover. */
  readonly entries: number;
  /** Of HiGHS's branch and bound. */
  readonly nodes: number;
}

interface Part {
  readonly table: Table;
  /** Per row, its number in the whole table. */
  readonly origins: readonly number[];
}

let solver: Promise<Highs> | undefined;

/** A small cover: the essential rows, then for each independent part the better of greedy and HiGHS. */
export async function smallestCover(
  table: Table,
  budget: ExactBudget,
  signal?: AbortSignal,
): Promise<number[]> {
  const chosen = essentialRows(table);
  for (const part of openParts(table, columnCounts(table, chosen))) {
    let best = withoutRedundantRows(part.table, greedyCover(part.table));
    const entries = part.table.rows.reduce((sum, row) => sum + row.length, 0);
    if (best.length > 1 && entries <= budget.entries && !signal?.aborted) {
      solver ??= import("highs").then((module) => module.default());
      const exact = solve(await solver, part.table, budget.nodes);
      if (exact && exact.length < best.length) best = exact;
      await yieldToHost();
    }
    for (const row of best) chosen.push(part.origins[row]);
  }
  return chosen;
}

/** The open columns, in groups that share no row. Of columns that the same rows hold, one stands for all. */
function openParts(table: Table, covered: Int32Array): Part[] {
  const holders = new Map<number, number[]>();
  table.rows.forEach((columns, row) => {
    for (const column of Array.from(columns)) {
      if (covered[column] === 0) (holders.get(column) ?? holders.set(column, []).get(column)!).push(row);
    }
  });
  const distinct = [...new Map(Array.from(holders.values(), (rows) => [rows.join(), rows])).values()];
  const columnsOf = table.rows.map((): number[] => []);
  distinct.forEach((rows, column) => rows.forEach((row) => columnsOf[row].push(column)));

  const parts: Part[] = [];
  const seen = new Uint8Array(columnsOf.length);
  for (let start = 0; start < columnsOf.length; start++) {
    if (seen[start] || columnsOf[start].length === 0) continue;
    const reached = new Set([start]);
    const local = new Map<number, number>();
    for (const row of reached) {
      seen[row] = 1;
      for (const column of columnsOf[row]) {
        if (local.has(column)) continue;
        local.set(column, local.size);
        for (const other of distinct[column]) reached.add(other);
      }
    }
    const origins = [...reached];
    const rows = origins.map((row) => columnsOf[row].map((column) => local.get(column)!));
    parts.push({
      origins,
      table: { rows, columnCount: local.size, lengths: origins.map((row) => table.lengths[row]) },
    });
  }
  return parts;
}

function solve(highs: Highs, table: Table, nodes: number): number[] | undefined {
  const names = table.rows.map((_, row) => `r${row}`);
  const holders = Array.from({ length: table.columnCount }, (): string[] => []);
  table.rows.forEach((columns, row) => Array.from(columns, (column) => holders[column].push(names[row])));
  const constraints = holders.map((rows) => `${rows.join(" + ")} >= 1`);
  const model = ["Minimize", names.join(" + "), "Subject To", ...constraints, "Binary", ...names, "End"];
  const source = { format: "lp", data: model.join("\n") } as const;
  // The columns stand in the order of the objective. `highs.solve` would give no values at the node limit.
  const { colValue } = highs.withModel(source, (program) => {
    program.options.set({ output_flag: false, mip_max_nodes: nodes });
    program.run();
    return program.getSolution();
  });

  const chosen = [...names.keys()].filter((row) => colValue[row] > 0.5);
  // Stopped by its limit, HiGHS may have no cover at all.
  return columnCounts(table, chosen).includes(0) ? undefined : preferLong(table, chosen);
}

/** Swaps each row for the longest one that holds all the columns that depend on it. */
function preferLong(table: Table, cover: number[]): number[] {
  const { rows, lengths } = table;
  const sets = rows.map((columns) => new Set(Array.from(columns)));
  const covered = columnCounts(table, cover);
  return withoutRedundantRows(
    table,
    cover.map((row) => {
      const own = [...sets[row]].filter((column) => --covered[column] === 0);
      let best = row;
      for (const [other, columns] of sets.entries()) {
        if (lengths[other] > lengths[best] && own.every((column) => columns.has(column))) best = other;
      }
      for (const column of sets[best]) covered[column]++;
      return best;
    }),
  );
}
