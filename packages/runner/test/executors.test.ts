import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { InputError } from "@atspeed/circuit";
import { type Executor, inProcess, runInOrder } from "@atspeed/tasks";
import { build } from "tsup";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { ThreadPool } from "../src/index.js";
import { count, fail, meet, scale } from "./fixtures/jobs.js";

const folder = mkdtempSync(join(tmpdir(), "atspeed-"));
const [workerFile, ownJobs] = ["worker.mjs", "jobs.mjs"].map((name) => pathToFileURL(join(folder, name)));
const source = (path) => fileURLToPath(new URL(path, import.meta.url));
beforeAll(() =>
  build({
    entry: { worker: source("../src/worker.ts"), jobs: source("fixtures/jobs.ts") },
    ...{ outDir: folder, format: "esm", config: false, silent: true, noExternal: [/^@atspeed/] },
    outExtension: () => ({ js: ".mjs" }),
    esbuildOptions: (options) => void (options.conditions = ["@atspeed/source"]),
  }),
);
afterAll(() => rmSync(folder, { recursive: true }));

const cells = () => new Int32Array(new SharedArrayBuffer(8));
const pause = () => new Promise((resolve) => setTimeout(resolve, 20));

function pool(concurrency: number, options = {}) {
  const made = new ThreadPool({ concurrency, workerFile, jobModules: [ownJobs], ...options });
  onTestFinished(() => made.close());
  return made;
}

function meeting(executor: Executor, party: number, then?: string) {
  const open = executor.open(meet, cells());
  return Promise.all(Array.from({ length: party }, () => open.run({ party, then })));
}

/** Returns once all of the executor's threads are up, so that they take part in what follows. */
async function started(executor: Executor) {
  await meeting(executor, executor.concurrency);
  return executor;
}

describe.each([
  ["this thread", async () => inProcess],
  ["a pool of one", async () => pool(1)],
  ["a pool that is still starting", async () => pool(2)],
  ["a pool of two", () => started(pool(2))],
  ["a pool that the caller only feeds", () => started(pool(5))],
])("%s", (_, make) => {
  test("gives each task its own output, with jobs side by side", async () => {
    const executor = await make();
    const [twice, thrice] = [executor.open(scale, 2n), executor.open(scale, 3n)];
    const numbers = Array.from({ length: 1500 }, (_, index) => index);
    const outputs = await Promise.all(numbers.map((n) => (n % 2 ? thrice : twice).run(Int32Array.of(n))));
    expect(outputs).toEqual(numbers.map((n) => [BigInt(n * (n % 2 ? 3 : 2))]));
  });

  test("runs each task once, and prepares at most once per thread", async () => {
    const [executor, counts] = [await make(), cells()];
    const seen = new Set();
    for await (const turn of runInOrder(count, counts, Array(500).fill(0), { executor })) seen.add(turn);
    expect([seen.size, counts[1]]).toEqual([500, 500]);
    expect(counts[0]).toBeLessThanOrEqual(executor.concurrency + 1);
  });

  test("reports failures, and goes on", async () => {
    const executor = await make();
    const open = executor.open(fail, "run");
    const [first, second, third] = await Promise.allSettled([4, 5, 0].map((line) => open.run(line)));
    expect(first.reason).toBeInstanceOf(InputError);
    expect(second.reason).toMatchObject({ message: "a.v:5: it is wrong. Mend it.", line: 5 });
    expect(third.value).toBe(0);
    const unprepared = executor.open(fail, "prepare");
    for (const { reason } of await Promise.allSettled([unprepared.run(0), unprepared.run(0)])) {
      expect(reason).toBeInstanceOf(RangeError);
    }
  });

  test("drops the tasks of a closed job", async () => {
    const executor = await make();
    const open = executor.open(count, cells());
    let settled = 0;
    for (let task = 0; task < 20; task++) open.run(0).finally(() => settled++);
    open.close();
    open.run(0).finally(() => settled++);
    expect(await executor.open(scale, 2n).run(Int32Array.of(4))).toEqual([8n]);
    await pause();
    expect(settled).toBe(0);
  });
});

describe("a thread pool", () => {
  test("of one stays on the calling thread, and a larger one uses them all", async () => {
    expect(await meeting(pool(1), 1)).toEqual([(await meeting(inProcess, 1))[0]]);
    expect(new Set(await meeting(pool(3), 3)).size).toBe(3);
  });

  test("that starts alone brings in its threads once the work has lasted", async () => {
    const executor = pool(3, { aloneMs: 1e-6 });
    expect(await meeting(executor, 1)).toEqual(await meeting(inProcess, 1));
    expect(new Set(await meeting(executor, 3)).size).toBe(3);
  });

  test("brings an InputError back from a worker", async () => {
    const error = await meeting(pool(2), 2, "throw").catch((caught) => caught);
    expect(error).toBeInstanceOf(InputError);
    expect(error).toMatchObject({ file: "a.v", line: 7, problem: "it is wrong", remedy: "Mend it" });
  });

  test("fails the run when a worker dies", async () => {
    await expect(meeting(pool(2), 2, "exit")).rejects.toThrow("ended with status 3");
  });

  test("warns and works on when no worker can start", async () => {
    let onWarning;
    const warned = new Promise((resolve) => (onWarning = resolve));
    const executor = pool(6, { workerFile: pathToFileURL(join(folder, "absent.mjs")), onWarning });
    expect(await warned).toContain("could not start");
    expect(await executor.open(scale, 2n).run(Int32Array.of(1))).toEqual([2n]);
  });
});
