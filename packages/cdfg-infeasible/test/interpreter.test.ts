import { seededRandom } from "@atspeed/circuit";
import { expect, test } from "vitest";
import { analyze, branchesOf } from "./helpers.js";
import { randomProgram } from "./programs.js";

test.for([
  { withLoops: false, programs: 120 },
  { withLoops: true, programs: 80 },
])("verdicts agree with running all inputs, loops: $withLoops", async ({ withLoops, programs }) => {
  const totals = { feasible: 0n, infeasible: 0n, unknown: 0n };
  for (let seed = 0; seed < programs; seed++) {
    const { text, execute } = randomProgram(seededRandom(seed), withLoops);
    const { seen, lines } = execute();
    const result = await analyze(text, { list: Infinity, effort: "low" });
    const possible = new Set<string>();
    for (const { loop, listed } of result.processes[0].segments) {
      for (const { status, steps, witness } of listed) {
        const key = `${loop?.line ?? 0}|${branchesOf(steps)}`;
        if (status !== "infeasible") possible.add(key);
        if (status !== "feasible") continue;
        const values = Object.fromEntries(
          Object.entries(witness!).map(([name, value]) => [name, Number(value)]),
        );
        expect(execute({ a: 0, b: 0, x: 0, y: 1, ...values }).seen, text).toContain(key);
      }
    }
    expect(
      [...seen].filter((key) => !possible.has(key)),
      text,
    ).toEqual([]);
    expect(
      result.deadCode.filter(({ line, endLine }) => [...lines].some((run) => run >= line && run <= endLine)),
      text,
    ).toEqual([]);
    if (!withLoops) expect([result.feasible, result.unknown], text).toEqual([BigInt(seen.size), 0n]);
    for (const key of ["feasible", "infeasible", "unknown"] as const) totals[key] += result[key];
  }
  expect(totals.feasible).toBeGreaterThan(programs);
  expect(totals.infeasible).toBeGreaterThan(programs);
  expect(10n * totals.unknown).toBeLessThan(totals.feasible + totals.infeasible);
});
