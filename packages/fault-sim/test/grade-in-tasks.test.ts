import { seededRandom } from "@atspeed/circuit";
import { randomCircuit, randomPairs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { gradePathFaults, gradePathFaultsInBatches, gradePathFaultsInTasks } from "../src/index.js";

const circuit = randomCircuit(3, { gates: 400, inputs: 40, flipFlops: 100 });
const pairs = randomPairs(circuit, 4500, seededRandom(1), true);

test.for([{}, { sensitization: "robust", maskOutputs: true }] as const)(
  "tasks find the sets of one pass: %o",
  async (options) => {
    const [whole, split] = [
      gradePathFaults(circuit, pairs, options),
      await gradePathFaultsInTasks(circuit, pairs, options),
    ];
    expect(whole.detected).toBeGreaterThan(gradePathFaults(circuit, pairs.slice(0, 2048), options).detected);
    expect({ ...split, sets: undefined }).toEqual({ ...whole, sets: undefined });
    expect(split.sets.detected.data).toEqual(whole.sets.detected.data);
    expect(split.sets.robust.data).toEqual(whole.sets.robust.data);
  },
);

test("an abort or a spent budget gives lower bounds, and says so", async () => {
  const whole = gradePathFaults(circuit, pairs);
  for (const options of [{ signal: AbortSignal.abort() }, { maxNodes: 64 }]) {
    const { exact, sets } = await gradePathFaultsInTasks(circuit, pairs, options);
    expect([exact, sets.detected.difference(whole.sets.detected).count()]).toEqual([false, 0n]);
  }
});

test("a trace that pauses at every gate finds the same, and one that is stopped keeps a part of it", async () => {
  const [some, gradeBudgets] = [pairs.slice(0, 200), { gatesPerStep: 1 }];
  const whole = gradePathFaults(circuit, some);
  const paused = await gradePathFaultsInBatches(circuit, [some], { gradeBudgets });
  expect([paused.exact, paused.sets.detected.data]).toEqual([true, whole.sets.detected.data]);

  const counts = new Set<bigint>();
  for (let most = 2; most < 2000; most *= 2) {
    let looks = 0;
    const signal = {
      get aborted() {
        return ++looks > most;
      },
    } as AbortSignal;
    const { sets, exact, detected } = await gradePathFaultsInBatches(circuit, [some], {
      gradeBudgets,
      signal,
    });
    expect(exact).toBe(looks <= most);
    expect(sets.detected.difference(whole.sets.detected).count()).toBe(0n);
    expect(sets.robust.difference(sets.detected.intersection(whole.sets.robust)).count()).toBe(0n);
    counts.add(detected);
  }
  expect(counts.size).toBeGreaterThan(4);
});
