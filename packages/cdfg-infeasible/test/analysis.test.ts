import { parseVhdl, terms, type Variable } from "@atspeed/vhdl";
import { expect, test } from "vitest";
import { buildCdfg, findInfeasiblePaths, writeDot } from "../src/index.js";
import { analyze, design, example } from "./helpers.js";

const sixty = (statement: (index: number) => string) =>
  Array.from({ length: 60 }, (_, index) => statement(index)).join("\n");

test.for([
  ["thresholds", sixty((i) => `if n > ${i} then null; end if;`), 61n],
  ["pairs far apart", sixty((i) => `if v(${i % 30}) = '1' then null; end if;`), 2n ** 30n],
  ["a ring", sixty((i) => `if v(${i}) /= v(${(i + 1) % 60}) then null; end if;`), 2n ** 59n],
  [
    "a counter",
    `k := 0; ${sixty((i) => (i < 59 ? `if v(${i}) = '1' then k := k + 1; end if;` : "if k > 29 then null; end if;"))}`,
    2n ** 59n,
  ],
  ["a free counter", sixty((i) => `if v(${i >> 1}) = '1' then k := k + 1; end if;`), 2n ** 30n],
] as const)("60 correlated ifs are counted exactly: %s", { timeout: 60_000 }, async ([, body, feasible]) => {
  const result = await analyze(
    design("n : in integer; v : in bit_vector(0 to 59)", "variable k : integer;", body),
    { list: 1 },
  );
  expect(result).toMatchObject({ paths: 2n ** 60n, feasible, unknown: 0n });
});

test("the superset-only baseline removes a feasible path that we keep", async () => {
  const body = "x := '1'; for i in 1 to 3 loop x := not x; end loop;\nif x = '0' then null; end if;";
  const [{ segments, statistics }] = (
    await analyze(design("a : in bit", "variable x : bit;", body), { baseline: true })
  ).processes;
  expect(segments[0].listed.map(({ status, steps }) => [status, steps[1].holds])).toEqual([
    ["feasible", true],
    ["infeasible", false],
  ]);
  expect(statistics.baseline!.feasibleRemoved).toBeGreaterThan(0n);
});

test("a multiplier outgrows the BDDs and is settled by SAT", async () => {
  const result = await analyze(
    design(
      "a, b : in integer range 2 to 4095",
      "",
      "if a * b = 1022117 then null; end if;\nif a * b = 1009 then null; end if;",
    ),
    { effort: "normal" },
  );
  expect(result).toMatchObject({ feasible: 2n, infeasible: 2n, unknown: 0n });
  const { witness } = result.processes[0].segments[0].listed.find(({ steps }) => steps[0].holds)!;
  expect(Number(witness!.a) * Number(witness!.b)).toBe(1022117);
});

test("a conflict names only the conditions and checks that take part", async () => {
  const body =
    "if a > 5 then null; end if;\nif b = '1' then null; end if;\nif b = '0' then\nk := a;\nend if;";
  const { processes } = await analyze(
    design("a : in natural; b : in bit", "variable k : integer range 0 to 3;", body),
  );
  const conflicts = processes[0].segments[0].conflicts.map(({ steps }) =>
    steps.map(({ line }) => line).join(),
  );
  expect(conflicts.sort()).toEqual(["3,6", "4,5", "4,5"]);
});

test("std_logic has nine values unless told otherwise", async () => {
  const text = design(
    "s : in std_logic",
    "",
    "case s is when '0' | '1' => null;\nwhen others => null; end case;",
  );
  expect((await analyze(text)).deadCode).toEqual([]);
  expect((await analyze(text, { twoValued: true })).deadCode).toMatchObject([{ line: 4, endLine: 4 }]);
});

test("a procedure's statement is dead only if it is so in every call", async () => {
  const procedure =
    "variable k : integer; procedure clip(n : in integer; r : out integer) is begin\nif n > 9 then\nr := 9; return;\nend if; r := n; end;";
  const dead = async (body: string) =>
    (await analyze(design("a : in integer", procedure, body))).deadCode.map(({ line }) => line);
  expect(await dead("clip(3, k);")).toEqual([4]);
  expect(await dead("clip(3, k); clip(a, k); if k > 9 then\nnull; end if;")).toEqual([7]);
});

test("what is approximated gives a warning and unknown paths", async () => {
  const warnings: string[] = [];
  const body = "if a = '1' then\nwait on a;\nif a = '0' then null; end if; end if; null;";
  const result = await analyze(design("a : in bit", "", body), {
    onWarning: (message) => warnings.push(message),
  });
  expect(result).toMatchObject({ feasible: 1n, infeasible: 0n, unknown: 2n });
  expect(warnings).toEqual([expect.stringMatching(/^line 4: .*wait/)]);
});

test("the worst case counts only paths that can run, and needs loop bounds", async () => {
  const body =
    "if a > 0 then k := a * a; end if; if a < 0 then k := a * a * a; end if;\nl: while k > 9 loop k := k / 2; end loop;";
  const text = design("a : in integer range -9 to 9", "variable k : integer;", body);
  const costs = { default: 0, "*": 10, "/": 1 };
  expect((await analyze(text, { costs })).processes[0].worstCase).toMatchObject({
    bound: undefined,
    unboundedLoops: [{ line: 4 }],
  });
  expect((await analyze(text, { costs, loopBounds: { l: 28 } })).processes[0].worstCase).toMatchObject({
    bound: 48,
    structuralBound: 58,
  });
  await expect(analyze(text, { loopBounds: { m: 1 } })).rejects.toThrow("no loop m");
});

test("an aborted run calls nothing infeasible that is not", async () => {
  const whole = await analyze(example("gcd.vhd"));
  const cut = await analyze(example("gcd.vhd"), { signal: AbortSignal.abort() });
  expect(cut.unknown).toBeGreaterThan(0n);
  expect(cut.infeasible).toBeLessThanOrEqual(whole.infeasible);
});

test("another front end can build a graph", async () => {
  const n: Variable = { name: "n", role: "variable", min: 0n, max: 9n };
  const condition = terms.equal(terms.mul(terms.read(n), terms.read(n)), terms.constant(50));
  const graph = { blocks: [{ actions: [], edges: [{ condition }, {}] }] };
  expect(await findInfeasiblePaths([{ name: "square", line: 1, graph }])).toMatchObject({
    feasible: 1n,
    infeasible: 1n,
  });
});

test("DOT has a cluster per loop, and keeps source text as text", () => {
  const dot = writeDot(
    parseVhdl(design("v : in bit_vector(1 to 2)", "", 'while v = "01" loop null; end loop;')).map(buildCdfg),
  );
  expect(dot.match(/subgraph cluster/g)).toHaveLength(2);
  expect(dot).toContain('[label="v = \\"01\\""]');
});
