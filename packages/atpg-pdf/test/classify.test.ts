import { CircuitBuilder, NetKind } from "@atspeed/circuit";
import { Solver } from "@atspeed/sat";
import { inProcess } from "@atspeed/tasks";
import {
  allPairs,
  allPathFaults,
  faultKey,
  randomCircuit,
  randomTestMode,
  testedPathFaults,
} from "@atspeed/testing";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { classifyPathFaults } from "../src/index.js";

const keys = (faults) => [...faults].map(faultKey).sort();

/** Gives every task so little time that it hands most of its work back. */
const impatient = (onTask = () => {}) => ({
  concurrency: 3,
  open(job, shared) {
    const open = inProcess.open(job, shared);
    return { ...open, run: (task) => open.run({ ...task, ticks: 1 }).finally(onTask) };
  },
});

test("the testable faults are those that some allowed pair tests", async () => {
  const property = fc.asyncProperty(fc.nat(), async (seed) => {
    const circuit = randomCircuit(seed);
    const mode = randomTestMode(seed, circuit);
    const pairs = allPairs(circuit, mode);
    const { sets, ...counts } = await classifyPathFaults(circuit, mode);
    const [robust, testable] = ["robust", "non-robust"].map((how) =>
      testedPathFaults(circuit, pairs, how, mode),
    );
    expect(keys(sets.robust)).toEqual(keys(robust));
    expect(keys(sets.testable)).toEqual(keys(testable));
    expect(await classifyPathFaults(circuit, { ...mode, faults: allPathFaults(circuit) })).toMatchObject(
      counts,
    );
    const faults = BigInt(allPathFaults(circuit).length);
    expect(counts).toMatchObject({ faults, untestable: faults - BigInt(testable.length), aborted: 0n });
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
});

test("a wide gate, whose side inputs are taken in groups, gets the verdicts of exhaustive simulation", async () => {
  for (const kind of [NetKind.And, NetKind.Nor, NetKind.Xor]) {
    const builder = new CircuitBuilder();
    for (const name of ["a", "b", "c", "d"]) builder.input(name);
    builder.gate(NetKind.Xor, "x", ["a", "b"]).gate(NetKind.Or, "o", ["a", "c"]);
    const special = { 5: "x", 40: "o", 99: "c" };
    const inputs = Array.from({ length: 100 }, (_, at) => special[at] ?? "d");
    const circuit = builder.gate(kind, "y", inputs).output("y").build();

    const { sets } = await classifyPathFaults(circuit);
    const pairs = allPairs(circuit, {});
    expect(keys(sets.robust)).toEqual(keys(testedPathFaults(circuit, pairs, "robust", {})));
    expect(keys(sets.testable)).toEqual(keys(testedPathFaults(circuit, pairs, "non-robust", {})));
    expect(keys(sets.robust).length).toBeGreaterThan(0);
  }
});

test("however the work is split or cut short, no verdict changes", async () => {
  let cutShort = 0;
  for (let seed = 0; seed < 12; seed++) {
    const circuit = randomCircuit(seed, { inputs: 14, flipFlops: 6, gates: 110, xor: seed % 2 === 0 });
    const options = { ...randomTestMode(seed, circuit), sensitization: seed % 3 ? "non-robust" : "robust" };
    const whole = await classifyPathFaults(circuit, options);
    const split = await classifyPathFaults(circuit, { ...options, executor: impatient() });
    expect(split.sets.testable.equals(whole.sets.testable)).toBe(true);

    const controller = new AbortController();
    let tasks = 0;
    const executor = impatient(() => ++tasks > 5 && controller.abort());
    const { sets, aborted } = await classifyPathFaults(circuit, {
      ...options,
      executor,
      signal: controller.signal,
    });
    expect(whole.sets.testable.difference(sets.aborted).equals(sets.testable)).toBe(true);
    if (aborted > 0n) cutShort++;
  }
  expect(cutShort).toBeGreaterThan(3);
});

/** Two orders of one parity, which only a search can show to be equal, gate a few paths each way. */
function parityMiter() {
  const builder = new CircuitBuilder();
  const inputs = ["a", "b", "c", "d", "e", "f", "g", "h"];
  for (const name of [...inputs, "s", "t"]) builder.input(name);
  builder.gate(NetKind.Xor, "p", inputs);
  builder.gate(NetKind.Xor, "q", ["c", "h", "a", "f", "d", "b", "g", "e"]);
  builder.gate(NetKind.Not, "notQ", ["q"]).gate(NetKind.Or, "u", ["s", "t"]);
  builder.gate(NetKind.And, "never", ["u", "p", "notQ"]).gate(NetKind.And, "often", ["u", "p", "q"]);
  return builder.output("never").output("often").build();
}

test("faults that the walk puts off get the verdict of a query each", async () => {
  const putOff = vi.spyOn(Solver.prototype, "solveHard");
  onTestFinished(() => putOff.mockRestore());
  const answers = [];
  for (let seed = 0; seed < 10; seed++) {
    const circuit =
      seed < 2 ? parityMiter() : randomCircuit(seed, { inputs: 6, flipFlops: 8, gates: 70, unknowns: false });
    const options = { launch: "capture", sensitization: seed % 2 ? "robust" : "non-robust" };
    putOff.mockClear();
    const pathBudgets = { walkConflicts: 1, firstTaskTicks: 1, leastWalkPerSetup: 1 };
    const { sets, aborted } = await classifyPathFaults(circuit, { ...options, pathBudgets });
    answers.push(...putOff.mock.settledResults.map(({ value }) => value));

    const listed = await classifyPathFaults(circuit, { ...options, faults: allPathFaults(circuit) });
    expect([sets.testable.equals(listed.sets.testable), aborted]).toEqual([true, 0n]);
  }
  expect(new Set(answers)).toEqual(new Set(["sat", "unsat"]));
});

test("a budget can be overridden, and a misspelt one is refused", async () => {
  const circuit = randomCircuit(2, { inputs: 14, flipFlops: 6, gates: 110 });
  const spent = await classifyPathFaults(circuit, { pathBudgets: { classifyTicks: 1 } });
  expect(spent.aborted).toBeGreaterThan(0n);
  await expect(classifyPathFaults(circuit, { pathBudgets: { ticks: 1 } })).rejects.toThrow(
    'no entry "ticks"',
  );
  await expect(classifyPathFaults(circuit, { pathBudgets: { firstTasks: 0.5 } })).rejects.toThrow(
    "whole number",
  );
});

test("a chain of 200,000 inverters", async () => {
  const builder = new CircuitBuilder().input("n0").output("n200000");
  for (let at = 1; at <= 200_000; at++) builder.gate(NetKind.Not, `n${at}`, [`n${at - 1}`]);
  expect(await classifyPathFaults(builder.build())).toMatchObject({ faults: 2n, robust: 2n });
});
