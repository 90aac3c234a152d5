// The rows of cases/*/outcomes.tsv, which cases/README.md explains.
import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { dataPath, needs } from "@atspeed/testing";
import { afterAll, describe, expect, test } from "vitest";
import { bin } from "./cli.js";

const CASES = join(import.meta.dirname, "cases");
const FOLDERS = ["chips", "replay"];

const scratch = mkdtempSync(join(tmpdir(), "atspeed-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

let sky130: { liberty: string; models: string } | undefined;

/** With only the cells that the cases use, since reading the whole library takes longer than any case. */
function sky130Files() {
  if (sky130) return sky130;
  const unzipped = (file: string) => gunzipSync(readFileSync(dataPath(file))).toString();
  const netlists = FOLDERS.flatMap((folder) =>
    readdirSync(join(CASES, folder)).map((file) => readFileSync(join(CASES, folder, file), "utf8")),
  );
  const used = new Set(netlists.join().match(/sky130_\w+/g));

  const [head, ...cells] = unzipped("liberty/sky130hd_tt.lib.gz")
    .trimEnd()
    .slice(0, -1)
    .split(/^(?= {4}cell \()/m);
  const kept = cells.filter((cell) => used.has(/\w*sky130\w+/.exec(cell)![0]));
  sky130 = { liberty: join(scratch, "sky130.lib"), models: join(scratch, "sky130.v") };
  writeFileSync(sky130.liberty, `${head}${kept.join("")}}\n`);
  writeFileSync(sky130.models, unzipped("models/sky130_fd_sc_hd.v.gz"));
  return sky130;
}

/** One row, with a folder of its own to write in. */
class Row {
  readonly out = mkdtempSync(join(scratch, "row-"));

  constructor(readonly cwd: string) {}

  words(command: string) {
    return command.split(" ").flatMap((word) => {
      if (word === "SKY130") return ["--liberty", sky130Files().liberty];
      if (word === "NANGATE") return ["--liberty", dataPath("liberty/nangate45_typ.lib.gz")];
      return word.replace("OUT/", `${this.out}/`).replace("DATA/", `${dataPath()}/`);
    });
  }

  run(program: string, args: string[]) {
    return new Promise<{ exit: unknown; stdout: string; stderr: string }>((done) =>
      execFile(program, args, { cwd: this.cwd, timeout: 110_000 }, (error, stdout, stderr) =>
        done({ exit: error ? error.code : 0, stdout, stderr }),
      ),
    );
  }

  async atspeed(...args: string[]) {
    const { exit, stdout, stderr } = await this.run(process.execPath, [bin, ...args, "--json"]);
    expect([0, 1, 2], stderr).toContain(exit);
    expect(stderr).not.toMatch(/^\s+at /m);
    return { exit, stderr, ...JSON.parse(stdout) };
  }
}

function holds(result: object, condition: string) {
  const [, path, relation, wanted] = /^([\w.]+)(>=|<=|=)(.*)$/.exec(condition)!;
  const got = path.split(".").reduce((value, key) => value?.[key], result);
  if (relation === "=") return String(got) === wanted;
  return relation === ">=" ? Number(got) >= Number(wanted) : Number(got) <= Number(wanted);
}

async function checkCommands(row: Row, commands: string, outcome: string) {
  let result = {};
  for (const command of commands.split(" && ")) result = await row.atspeed(...row.words(command));

  const alternatives = outcome.split(" | ").map((conditions) => conditions.split(", "));
  const isRight = alternatives.some((conditions) => conditions.every((each) => holds(result, each)));
  expect(isRight, JSON.stringify(result)).toBe(true);
}

/** The written tests use only the chip's pins, pass in Icarus, and read back without a mismatch. */
async function checkWrittenTests(row: Row, [netlist, ...flags]: string[], models: string[]) {
  const [stil, bench, compiled] = ["t.stil", "tb.v", "tb.vvp"].map((file) => join(row.out, file));
  expect(readFileSync(bench, "utf8")).not.toMatch(/\bforce\b/);
  const source = readFileSync(resolve(row.cwd, netlist), "utf8");
  const signals = /Signals\s*{([^]*?)\n}/.exec(readFileSync(stil, "utf8"))![1];
  for (const [, pin] of signals.matchAll(/"([A-Za-z_]\w*)"/g)) expect(source).toContain(pin);

  const sdf = flags.includes("--sdf")
    ? ["-gspecify", `-DATSPEED_SDF="${flags[flags.indexOf("--sdf") + 1]}"`]
    : [];
  const options = ["-DUNIT_DELAY=#0.02", "-s", "atspeed_testbench", "-o", compiled, ...sdf];
  expect(await row.run("iverilog", [...options, bench, netlist, ...models])).toMatchObject({ exit: 0 });
  expect((await row.run("vvp", ["-n", compiled])).stdout).toContain("PASS");

  const graded = await row.atspeed("grade", netlist, stil, ...flags, "--model", "stuck-at", "--jobs", "1");
  expect(Number(graded.mismatches), graded.stderr).toBe(0);
}

async function checkChip(row: Row, command: string, outcome: string) {
  const [kind, detail] = outcome.split(" ");
  const words = row.words(command);
  const args = words.filter((word) => !word.startsWith("+"));
  const models = [
    sky130Files().models,
    ...words.filter((word) => word.startsWith("+")).map((word) => word.slice(1)),
  ];
  const files = ["-o", join(row.out, "t.stil"), "--testbench", join(row.out, "tb.v")];

  for (const model of [["stuck-at"], ["transition", "--launch", "capture"]]) {
    const made = await row.atspeed("atpg", ...args, "--model", ...model, ...files, "--jobs", "1");
    if (made.exit === 2 && kind !== "works") continue;
    expect(kind).not.toBe("refused");
    expect(made.exit, made.stderr).toBe(0);

    await checkWrittenTests(row, args, models);
    if (kind === "works" && model[0] === "stuck-at")
      expect(100 * made.faultCoverage).toBeGreaterThanOrEqual(Number(detail));
    if (kind === "partly") expect(made.testCoverage).toBeLessThanOrEqual(0.99);
  }

  if (kind === "refused" || kind === "partly") {
    const { exit, violations } = await row.atspeed("check", ...args);
    expect(exit).toBe(1);
    expect(
      detail.split("|").filter((cell) => violations.some(({ instance }) => instance === cell)),
    ).not.toEqual([]);
  }
}

describe.each(FOLDERS)("%s", (folder) => {
  const lines = readFileSync(join(CASES, folder, "outcomes.tsv"), "utf8")
    .trim()
    .split("\n")
    .slice(1);
  for (const [command, outcome] of lines.map((line) => line.split("\t"))) {
    test.concurrent(`${command}: ${outcome}`, async (context) => {
      needs(context, "data", "iverilog");
      const row = new Row(join(CASES, folder));
      if (command.startsWith("chip ")) await checkChip(row, command.slice("chip ".length), outcome);
      else await checkCommands(row, command, outcome);
    });
  }
});
