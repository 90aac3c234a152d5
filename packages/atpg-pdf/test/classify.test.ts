import { CircuitBuilder, NetKind } from "@atspeed/circuit";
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
import { expect, test } from "vitest";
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

test("a chain of 200,000 inverters", async () => {
  const builder = new CircuitBuilder().input("n0").output("n200000");
  for (let at = 1; at <= 200_000; at++) builder.gate(NetKind.Not, `n${at}`, [`n${at - 1}`]);
  expect(await classifyPathFaults(builder.build())).toMatchObject({ faults: 2n, robust: 2n });
});
