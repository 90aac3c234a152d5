import { expect, test } from "vitest";
import { runInOrder } from "../src/index.js";

const scale = { name: "scale", prepare: (factor) => (input) => input * factor };

async function collect(outputs) {
  const all = [];
  for await (const output of outputs) all.push(output);
  return all;
}

test("outputs come in the order of the inputs, whichever task ends first", async () => {
  const executor = {
    concurrency: 3,
    open: (job, shared) => ({
      run: (input) => new Promise((done) => setTimeout(() => done(job.prepare(shared)(input)), 9 - input)),
      close() {},
    }),
  };
  expect(await collect(runInOrder(scale, 10, [1, 4, 8], { executor }))).toEqual([10, 40, 80]);
});

test("inputs are drawn no further ahead than the window", async () => {
  const events = [];
  function* inputs() {
    for (const input of [1, 2, 3]) {
      events.push(`draw ${input}`);
      yield input;
    }
  }
  for await (const output of runInOrder(scale, 1, inputs(), { window: 2 })) events.push(`merge ${output}`);
  expect(events).toEqual(["draw 1", "draw 2", "merge 1", "draw 3", "merge 2", "merge 3"]);
});

test("an abort ends the outputs without an error", async () => {
  const controller = new AbortController();
  const seen = [];
  for await (const output of runInOrder(scale, 1, [1, 2, 3], { signal: controller.signal })) {
    seen.push(output);
    controller.abort();
  }
  expect(seen).toEqual([1]);
});

test("a failing task fails the run", async () => {
  const failing = { name: "failing", prepare: () => () => Promise.reject(new Error("broken")) };
  await expect(collect(runInOrder(failing, null, [1, 2]))).rejects.toThrow("broken");
});
