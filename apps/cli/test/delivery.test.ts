// Whatever goes wrong around a run, what it has found reaches the user, and a password does not.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { seededRandom } from "@atspeed/circuit";
import { dataPath, needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { background, soon } from "./background.js";
import { atspeed, atspeedError, atspeedJson, bin, example, scratch } from "./cli.js";
import { longRun, withDesign } from "./long-runs.js";

const adder = example("adder4.bench");
const hasFullDevice = existsSync("/dev/full");

/** Runs a line of bash in which "$@" is the command. */
function inShell(line: string, args: string[], env = {}) {
  const words = ["-o", "pipefail", "-c", line, "bash", process.execPath, bin, ...args];
  return spawnSync("bash", words, { encoding: "utf8", env: { ...process.env, ...env } });
}

/** A chain of stages, each of which doubles the paths. */
function ladder(stages: number, pad = "") {
  const gates = Array.from({ length: stages }, (_, at) => {
    const [from, to] = [`n${at}${pad}`, `n${at + 1}${pad}`];
    return `p${at} = AND(${from}, a)\nq${at} = AND(${from}, b)\n${to} = OR(p${at}, q${at})\n`;
  });
  return `INPUT(a)\nINPUT(b)\nINPUT(n0${pad})\nOUTPUT(n${stages}${pad})\n${gates.join("")}`;
}

test.skipIf(!hasFullDevice)(
  "a failed write costs neither the other files nor the summary nor the tests",
  () => {
    const at = scratch();
    const files = ["-o", "/dev/full", "--report", at("r.html"), "--status-csv", at("s.csv")];
    const args = ["atpg", adder, ...files, "--json"];
    const { status, stdout, stderr } = inShell('"$@"', args, { TMPDIR: at(".") });
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining("/dev/full: cannot write the file: the disk is full"),
    ]);
    expect([existsSync(at("r.html")), existsSync(at("s.csv"))]).toEqual([true, true]);

    const { detected, error } = JSON.parse(stdout);
    const kept = /the patterns are kept in (.*)\.$/m.exec(stderr)![1];
    expect([error.file, atspeedJson("grade", adder, kept).detected]).toEqual(["/dev/full", detected]);
  },
);

test.skipIf(!hasFullDevice)("a full standard output gets a message, with the result", () => {
  const { status, stderr } = inShell('"$@" > /dev/full', ["stats", adder]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/standard output: the disk is full[^]*Gates/)]);
});

test("a closed pipe is no error", () => {
  const at = scratch({ "d.bench": ladder(10) });
  const args = ["classify", at("d.bench"), "--status-csv", "/dev/stdout", "--report", at("r.html")];
  expect(inShell('"$@" | head -c 6', args)).toMatchObject({ status: 0, stdout: "status", stderr: "" });
  expect(existsSync(at("r.html"))).toBe(true);
});

test("a list that could not be given is refused before the work", () => {
  const at = scratch({ "d.bench": ladder(40) });
  const args = ["classify", at("d.bench"), "--status-csv", at("s.csv"), "--checkpoint", at("saved")];
  expect(atspeedError(...args)).toMatch(/would have \d+ rows, and the limit is 50000000/);
  expect(readdirSync(at("saved"))).toEqual(["checkpoint.json"]);
  expect(
    atspeedError("atpg", adder, "--model", "stuck-at", "--signoff-csv", at("s.csv"), "-o", at("t.pat")),
  ).toContain("have a sign-off list");
  expect(existsSync(at("t.pat"))).toBe(false);
});

test("very long names do not swell a report", () => {
  const at = scratch({ "d.bench": ladder(5, "x".repeat(100_000)) });
  atspeedJson("atpg", at("d.bench"), "--report", at("r.html"));
  expect(statSync(at("r.html")).size).toBeLessThan(1e6);
});

test("a hang-up stops a run as Ctrl-C does", async () => {
  const at = withDesign(2000);
  const run = background([...longRun(at), "--checkpoint", at("saved"), "--jobs", "1", "--json"]);
  await soon(() => expect(readdirSync(at("saved")).length).toBeGreaterThan(1));
  const { status, stdout } = await run.kill("SIGHUP");
  expect([status, JSON.parse(stdout).stopped, existsSync(at("out.pat"))]).toEqual([0, "interrupt", true]);
});

test("path grading of a multiplier stops in the middle of its first batch", (context) => {
  needs(context, "data");
  const netlist = dataPath("iscas85/bench/c6288.bench");
  const inputs = Array.from(readFileSync(netlist, "utf8").matchAll(/^INPUT\((.*)\)/gm), ([, name]) => name);
  const random = seededRandom(1);
  const vector = () => inputs.map(() => random.below(2)).join("");
  const rows = Array.from({ length: 2000 }, () => `${vector()} ${vector()}\n`);
  const at = scratch({ "r.pat": `inputs ${inputs.join(" ")}\n${rows.join("")}` });
  expect(atspeedJson("grade", netlist, at("r.pat"), "--time-limit", "1")).toMatchObject({
    stopped: "time-limit",
    exact: false,
  });
});

test("timing-aware tests of a multiplier stop in the middle of their searches", (context) => {
  needs(context, "data");
  const args = ["atpg", dataPath("iscas85/bench/c6288.bench"), "--model", "transition", "--timing-aware"];
  expect(atspeedJson(...args, "--time-limit", "1").stopped).toBe("time-limit");
});

test("a stopped search for infeasible paths ends with a result that adds up", (context) => {
  needs(context, "data");
  const found = atspeedJson("infeasible", dataPath("itc99/vhdl/b14.vhd"), "--time-limit", "0.5");
  expect(found.stopped).toBe("time-limit");
  expect(BigInt(found.feasible) + BigInt(found.infeasible) + BigInt(found.unknown)).toBe(BigInt(found.paths));
});

test("STIL is graded from an included file that is far larger than the heap", () => {
  const at = scratch();
  const grade = ["grade", adder, at("t.stil"), "--model", "transition", "--json"];
  const { detected } = atspeedJson("atpg", adder, "--model", "transition", "-o", at("t.stil"));
  const [head, patterns] = readFileSync(at("t.stil"), "utf8").split(/(?=^Pattern )/m);
  const padding = Array<Buffer>(200).fill(gzipSync(`/* ${"-".repeat(1e6)} */`));
  writeFileSync(at("t.stil"), `${head}Include "patterns.stil.gz";`);
  writeFileSync(at("patterns.stil.gz"), Buffer.concat([...padding, gzipSync(patterns)]));

  const { status, stdout, stderr } = inShell('"$@"', grade, { NODE_OPTIONS: "--max-old-space-size=64" });
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ detected, mismatches: 0 });
});

test("the time limit ends a command that has nothing to show yet", () => {
  const at = scratch();
  // A file of tests that never ends.
  const args = ["export", adder, "/dev/stdin", "-o", at("t.pat"), "--time-limit", "0.1", "--json"];
  const { stdout, stderr } = inShell('yes "# a comment" | "$@"', args);
  expect(stderr).toContain("the time limit of 0.1 s is reached before there is any result");
  expect([JSON.parse(stdout).stopped, readdirSync(at("."))]).toEqual(["time-limit", []]);
});

test.each([
  ["classify", adder, "--reddis=redis://:s3cret@host"],
  ["stats", adder, "--redis=me:s3cret@host"],
  ["stats", "redis://me:s3cret@host"],
  ["worker", "--jobs", "redis://host?password=s3cret"],
  ["REDISS://:s3cret/@@host"],
])("no message shows the password in %s %s %s", (...args) => {
  const { status, stdout, stderr } = atspeed(...args, "--json");
  expect([status, stderr]).toEqual([2, expect.stringContaining("***")]);
  expect(stdout + stderr).not.toContain("s3cret");
});

test("a checkpoint that is a file, or is cut short, gets its cause", () => {
  const at = scratch({ plain: "" });
  expect(atspeedError("classify", adder, "--checkpoint", at("plain"))).toContain("a checkpoint is a folder");

  mkdirSync(at("saved"));
  const args = ["classify", adder, "--checkpoint", at("saved")];
  const whole = atspeedJson(...args);
  const manifest = at("saved/checkpoint.json");
  writeFileSync(manifest, readFileSync(manifest).subarray(0, 20));
  expect(atspeedError(...args)).toMatch(/cut short or damaged.*Delete this file alone/);
  rmSync(manifest);
  expect(atspeedJson(...args)).toEqual(whole);
});
