import { InputError, seededRandom } from "@atspeed/circuit";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type Edge, minimumCover, selectByFlags, selectByTable } from "../src/index.js";
import { smallestCover } from "../src/table/exact.js";
import { greedyCover } from "../src/table/table.js";
import { fewestRows, windows } from "./brute-force.js";

const paths = (text: string) => text.split(" ").map((path) => path.split("-").map(Number));

describe("Bateni and Pedram's examples", () => {
  const table1 = paths("1-4-5-7-9 1-4-5-7-10 1-4-5-8 3-5-7-9");
  const table2 = paths(
    "1-4-5-7-9 1-4-5-7-10 1-4-5-8 1-4-6 3-5-7-9 3-5-7-10 3-5-8 3-6 2-4-6 2-4-5-7-9 2-4-5-7-10 2-4-5-8",
  );

  test("Fig. 1: flags on single lines lose the crossed paths", () => {
    const all = paths("2-5-7 1-6-8 1-5-7 2-6-8");
    expect(selectByFlags(all, 1)).toEqual(all.slice(0, 2));
    expect(selectByFlags(all, 2)).toEqual(all);
  });

  test("section 2c: 1-4-5-8 is new from length 3, and 1-4-5-7-9 from length 4", () => {
    const all = paths("1-4-5-7-10 3-5-7-9 3-5-8 1-4-5-8 1-4-5-7-9");
    expect([1, 2, 3, 4].map((size) => selectByFlags(all, size))).toEqual(
      [3, 3, 4, 5].map((n) => all.slice(0, n)),
    );
  });

  test("section 3: flags keep four paths or three, by their order", () => {
    expect(selectByFlags(table1)).toEqual(table1);
    expect(selectByFlags([...table1.slice(1), table1[0]])).toEqual(table1.slice(1));
  });

  test("Table 1 selects its last three rows", () => {
    expect(selectByTable(table1)).toEqual(table1.slice(1));
  });

  test("Table 2 needs five of its twelve paths", () => {
    const edges = [...new Set(table2.flatMap((path) => windows(path, 2)))].map((edge) => edge.split(","));
    const cover = minimumCover(edges as Edge<string>[]);
    expect([cover.segments, cover.paths.length, selectByTable(table2).length]).toEqual([10, 5, 5]);
  });
});

function allPaths(edges: Edge<number>[]): number[][] {
  const from = (node: number): number[][] => {
    const out = edges.filter(([tail]) => tail === node);
    return out.length ? out.flatMap(([, head]) => from(head).map((rest) => [node, ...rest])) : [[node]];
  };
  const starts = edges.map(([tail]) => tail).filter((node) => edges.every(([, head]) => head !== node));
  return [...new Set(starts)].flatMap(from);
}

test("the minimum cover of a random DAG matches brute force, and its proof holds", () => {
  const edge = fc
    .uniqueArray(fc.nat(6), { minLength: 2, maxLength: 2 })
    .map((ends) => ends.sort() as [number, number]);
  const dag = fc.uniqueArray(edge, { selector: String, maxLength: 13, size: "max" });
  const property = fc.property(dag, fc.integer({ min: 1, max: 8 }), (edges, size) => {
    const all = allPaths(edges);
    const rows = all.map((path) => windows(path, size));
    const columns = new Set(rows.flat());
    const cover = minimumCover(edges, size);
    const independent = new Set(cover.independent.map(String));
    expect(all).toEqual(expect.arrayContaining(cover.paths));
    expect(cover.segments).toBe(columns.size);
    for (const chosen of [cover.paths, selectByTable(all, size), selectByFlags(all, size)]) {
      expect(new Set(chosen.flatMap((path) => windows(path, size)))).toEqual(columns);
    }
    expect(cover.paths).toHaveLength(fewestRows(rows));
    expect([...independent].filter((segment) => columns.has(segment))).toHaveLength(cover.paths.length);
    for (const row of rows) expect(row.filter((segment) => independent.has(segment)).length).toBeLessThan(2);
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test("a path that is free to choose takes the longer way", () => {
  const edges: Edge<string>[] = [..."abcd"].map((start) => [start, "m"]);
  edges.push(["m", "near", 1], ["m", "far", 5]);
  expect(minimumCover(edges).paths.filter((path) => path.includes("far"))).toHaveLength(3);
});

test("cycles and impossible sizes are refused", () => {
  expect(() => minimumCover(paths("1-2 2-3 3-2") as Edge<number>[])).toThrow(InputError);
  expect(() => minimumCover([[1, 2]], 0)).toThrow(InputError);
  expect(() => selectByTable([[1, 2]], 1.5)).toThrow(InputError);
});

test("HiGHS finds the optimum of tables, also where greedy does not", async () => {
  const row = fc.uniqueArray(fc.nat(13), { minLength: 2, maxLength: 5 });
  let beaten = 0;
  for (const rows of fc.sample(fc.array(row, { minLength: 14, maxLength: 18 }), { seed: 1, numRuns: 15 })) {
    const table = { rows, columnCount: 14, lengths: rows.map((_, index) => index % 3) };
    const chosen = await smallestCover(table, { entries: 1000, nodes: 100 });
    expect(new Set(chosen.flatMap((index) => rows[index]))).toEqual(new Set(rows.flat()));
    expect(chosen).toHaveLength(fewestRows(rows));
    if (chosen.length < greedyCover(table).length) beaten++;
  }
  expect(beaten).toBeGreaterThan(0);
});

test("a cover that HiGHS has found when it reaches its node limit is kept", async () => {
  // Far too hard to be solved at the root.
  const random = seededRandom(1);
  const rows = Array.from({ length: 90 }, () => [...Array(150).keys()].filter(() => random.below(12) === 0));
  const table = { rows, columnCount: 150, lengths: rows.map(() => 1) };
  const greedy = await smallestCover(table, { entries: 0, nodes: 1 });
  const stopped = await smallestCover(table, { entries: Infinity, nodes: 1 });
  expect(new Set(stopped.flatMap((row) => rows[row]))).toEqual(new Set(rows.flat()));
  expect(stopped.length).toBeLessThan(greedy.length);
});
