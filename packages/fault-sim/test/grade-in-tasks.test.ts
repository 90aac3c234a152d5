import { seededRandom } from "@atspeed/circuit";
import { randomCircuit, randomPairs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { gradePathFaults, gradePathFaultsInTasks } from "../src/index.js";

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
