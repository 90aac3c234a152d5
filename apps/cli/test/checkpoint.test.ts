import { spawnSync } from "node:child_process";
import {
  appendFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { seededRandom } from "@atspeed/circuit";
import { needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { background, soon } from "./background.js";
import { atspeedError, bin } from "./cli.js";
import { everyRun, longRun, outcome, withDesign } from "./long-runs.js";

/** Set ATSPEED_KILLS for a long run. */
const KILLS = Number(process.env.ATSPEED_KILLS ?? 2);

const tasksIn = (folder: string) =>
  existsSync(folder)
    ? readdirSync(folder)
        .filter((name) => name.endsWith(".task"))
        .sort()
    : [];

test("a run that is killed at a random moment resumes to the uninterrupted result", async () => {
  const at = withDesign(120);
  const args = [...longRun(at), "--checkpoint", at("saved")];
  const whole = await outcome(args);
  const tasks = tasksIn(at("saved")).length;
  const random = seededRandom(1);
  for (let kills = 0; kills < KILLS;) {
    rmSync(at("saved"), { recursive: true });
    const run = background(args);
    const moment = 1 + random.below(tasks - 1);
    await soon(() => expect(tasksIn(at("saved")).length).toBeGreaterThanOrEqual(moment));
    // It may have finished first, and then the round does not count.
    if ((await run.kill()).status === null) kills++;
    const stamps = (names: string[]) => names.map((name) => statSync(join(at("saved"), name)).mtimeMs);
    const saved = tasksIn(at("saved"));
    const before = stamps(saved);
    expect(await outcome([...args, "--jobs", String(1 + random.below(3))])).toEqual(whole);
    expect(stamps(saved), "no saved task is run again").toEqual(before);
  }
});

test("every kind of run resumes from half of its tasks", async () => {
  const at = withDesign(80);
  for (const [index, run] of everyRun(at).entries()) {
    const folder = at(`saved-${index}`);
    const args = [...run, "--checkpoint", folder, "--jobs", "1"];
    const whole = await outcome(args);
    const tasks = tasksIn(folder);
    expect(tasks, run.join(" ")).not.toEqual([]);
    for (const name of tasks.slice(tasks.length >> 1)) rmSync(join(folder, name));
    expect(await outcome(args), run.join(" ")).toEqual(whole);
    expect(tasksIn(folder), run.join(" ")).toEqual(tasks);
  }
});

test("a checkpoint of other options or another circuit is refused", async () => {
  const at = withDesign(40);
  const args = [...longRun(at), "--checkpoint", at("saved")];
  await outcome(args);
  expect(atspeedError(...args, "--seed", "2", "--hold-inputs")).toMatch(/differs in --\S+, --\S+\. /);
  appendFileSync(at("design.bench"), "INPUT(more)\n");
  expect(atspeedError(...args)).toContain("differs in the netlist");
  expect(atspeedError(...longRun(at), "--checkpoint", at("."))).toContain("holds other files");
  expect(atspeedError(...longRun(at), "--checkpoint", at("design.bench"))).toContain("design.bench");
});

test("when nothing more can be written, earlier files stay whole and the run resumes later", async (context) => {
  needs(context, "prlimit");
  const at = withDesign(40);
  const args = [...longRun(at), "--checkpoint", at("saved")];
  const whole = await outcome(args);
  const [lost, ...kept] = tasksIn(at("saved"));
  rmSync(join(at("saved"), lost));
  writeFileSync(at("out.pat"), "earlier");

  const { status, stderr } = spawnSync("prlimit", ["--fsize=16", process.execPath, bin, ...args], {
    encoding: "utf8",
  });
  expect(stderr).toMatch(/checkpoint is falling behind.*out\.pat: cannot write the file/s);
  expect(status).toBe(2);
  expect(readFileSync(at("out.pat"), "utf8")).toBe("earlier");
  expect(readdirSync(at("saved")).sort()).toEqual([...kept, "checkpoint.json"].sort());
  expect(readdirSync(at(".")).sort()).toEqual(["design.bench", "out.pat", "random.pat", "saved"]);
  expect(await outcome(args)).toEqual(whole);
});
