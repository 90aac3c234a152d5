import { CircuitBuilder, NetKind, type PathFault, testRules } from "@atspeed/circuit";
import {
  allPairs,
  allPathFaults,
  faultKey,
  randomCircuit,
  randomTestMode,
  testedPathFaults,
} from "@atspeed/testing";
import { expect, test } from "vitest";
import { type LaunchedSegment, selectPaths } from "../src/index.js";
import { fewestRows, goals } from "./brute-force.js";

function written({ net, pins, endpoint, rising }: LaunchedSegment, size: number): string {
  const end = endpoint === undefined ? [] : [`e${endpoint}`];
  return String(size === 1 ? [rising, end[0] ?? net] : [rising, net, ...pins, ...end]);
}

test("every method covers exactly the segments that its faults can, above a valid bound", async () => {
  for (let seed = 0; seed < 120; seed++) {
    const circuit = randomCircuit(seed, { gates: 3 + (seed % 5) });
    const mode = randomTestMode(seed, circuit);
    const [segment, sensitization] = [1 + (seed % 4), seed % 3 ? "robust" : "non-robust"] as const;
    const { observed } = testRules(circuit, mode);
    const structural = allPathFaults(circuit).filter(({ endpoint }) => observed[endpoint]);
    const goalsOf = (faults: PathFault[]) =>
      new Set(faults.flatMap((fault) => goals(circuit, fault, segment)));
    for (const testable of [false, true]) {
      const allowed = testable
        ? testedPathFaults(circuit, allPairs(circuit, mode), sensitization, mode)
        : structural;
      const possible = goalsOf(allowed);
      const rows = allowed.filter(({ rising }) => rising).map((fault) => goals(circuit, fault, segment));
      const ways = [
        ...(["minimum", "table", "flags"] as const).map((method) => ({ method })),
        // As for a large circuit.
        { method: "minimum", coverBudgets: { mostSteeredGoals: 1, randomPairs: 1, mostTargetsPerTask: 3 } },
      ] as const;
      for (const way of ways) {
        const { method } = way;
        const result = await selectPaths(circuit, { ...mode, segment, sensitization, testable, ...way });
        expect(allowed.map(faultKey)).toEqual(expect.arrayContaining(result.faults.map(faultKey)));
        expect(goalsOf(result.faults)).toEqual(possible);
        expect(result).toMatchObject({
          segments: goalsOf(structural).size,
          covered: possible.size,
          aborted: [],
        });
        expect(result.untestable.map((each) => written(each, segment)).sort()).toEqual(
          [...goalsOf(structural)].filter((goal) => !possible.has(goal)).sort(),
        );
        expect(result.lowerBound).toBeLessThanOrEqual(result.faults.length);
        if (method !== "minimum") continue;
        if (!testable) expect(result.faults).toHaveLength(result.lowerBound);
        if (allowed.length > 30) continue;
        const falling = allowed
          .filter(({ rising }) => !rising)
          .map((fault) => goals(circuit, fault, segment));
        expect(result.lowerBound).toBeLessThanOrEqual(fewestRows(rows) + fewestRows(falling));
      }
    }
  }
});

test("a stopped run reports its segments as aborted, never as untestable", async () => {
  const result = await selectPaths(randomCircuit(3), { testable: true, signal: AbortSignal.abort() });
  expect(result).toMatchObject({ covered: 0, faults: [], lowerBound: 0, untestable: [] });
  expect(result.aborted).toHaveLength(result.segments);
});

test("2^20000 paths need two in each direction, and no table", async () => {
  const builder = new CircuitBuilder({ name: "ladder" });
  builder.input("n0");
  for (let at = 1; at <= 20_000; at++) builder.gate(NetKind.And, `n${at}`, [`n${at - 1}`, `n${at - 1}`]);
  builder.output("n20000");
  const circuit = builder.build();
  expect((await selectPaths(circuit)).faults).toHaveLength(4);
  await expect(selectPaths(circuit, { segment: 40 })).rejects.toThrow("too many segments");
});

test("with input launch, a segment is untestable only if it is so with the launch clock and without", async () => {
  let gained = 0;
  for (let seed = 0; seed < 30; seed++) {
    const circuit = randomCircuit(seed, { gates: 6 });
    const options = { launch: "capture", testable: true, method: seed % 2 ? "minimum" : "table" } as const;
    const lost = async (more) =>
      (await selectPaths(circuit, { ...options, ...more })).untestable.map((each) => written(each, 2));
    const [clocked, held, either] = [
      await lost({}),
      await lost({ holdState: true }),
      await lost({ inputLaunch: true }),
    ];
    expect(either).toEqual(clocked.filter((each) => held.includes(each)));
    gained += clocked.length - either.length;
  }
  expect(gained).toBeGreaterThan(0);
});
