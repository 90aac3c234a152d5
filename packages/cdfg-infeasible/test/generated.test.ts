// Generated programs against GHDL. ATSPEED_PROGRAMS sets how many, for a long run, and ATSPEED_SEED the first.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "@atspeed/circuit";
import { needs, scratchFolder } from "@atspeed/testing";
import { parseVhdl } from "@atspeed/vhdl";
import { expect, test } from "vitest";
import { buildCdfg, findInfeasiblePaths } from "../src/index.js";
import { type Dialect, DIALECTS } from "./generated/grammar.js";
import { OBSERVED, Program, randomState } from "./generated/program.js";
import { TreeRun } from "./generated/run-tree.js";
import { branchesOf } from "./helpers.js";

const BATCH = 10;
const RANDOM_STATES = 16;
const WITNESSES = 12;
const first = Number(process.env.ATSPEED_SEED ?? 0);
const batches = Array.from(
  { length: Number(process.env.ATSPEED_PROGRAMS ?? 50) / BATCH },
  (_, index) => first + index * BATCH,
);

async function prepare(seed: number, dialect: Dialect) {
  const random = seededRandom(seed);
  const program = new Program(`p${seed}`, random, dialect);
  const warnings: string[] = [];
  const [tree] = parseVhdl(program.text, { onWarning: (message) => warnings.push(message) });
  expect(
    warnings.filter((warning) => !warning.includes("may meet")),
    program.text,
  ).toEqual([]);

  const { processes, deadCode } = await findInfeasiblePaths([buildCdfg(tree)], {
    list: Infinity,
    effort: "low",
  });
  const paths = processes[0].segments.flatMap(({ loop, listed }) =>
    listed.map((path) => ({ ...path, key: `${loop?.line ?? 0}|${branchesOf(path.steps)}` })),
  );
  const feasible = paths.filter(({ status }) => status === "feasible");
  const chosen = feasible.filter((_, index) => index % Math.ceil(feasible.length / WITNESSES) === 0);
  // What a witness leaves out may have any value. The integers that hold bounds are written before they are read.
  const runs = [...chosen, ...Array.from({ length: RANDOM_STATES }, () => undefined)].map((path) => ({
    state: { ...randomState(random), ...path?.witness },
    key: path?.key,
  }));
  const possible = new Set(paths.filter(({ status }) => status !== "infeasible").map(({ key }) => key));
  return { program, tree, deadCode, runs, possible };
}

/** Per run, in order: the lines of the statements that start, and the final values. */
function simulate(cases: Awaited<ReturnType<typeof prepare>>[], { revision }: Dialect) {
  const folder = scratchFolder();
  const designs = cases.map(({ program, runs }, index) =>
    program.traced(
      runs.map(({ state }) => state),
      index,
    ),
  );
  const top = `entity top is end; architecture a of top is begin ${cases.map(({ program }) => program.instance).join("\n")} end;`;
  writeFileSync(join(folder, "all.vhd"), [...designs, top].join("\n"));
  const flags = [`--std=${revision}`, "-fsynopsys", "-fexplicit", "-Wno-hide"];
  const output = execFileSync("ghdl", ["-c", ...flags, "all.vhd", "-r", "top", "--ieee-asserts=disable"], {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return output
    .split("): run ")
    .slice(1)
    .map((run) => ({
      lines: [...run.matchAll(/\): line (\d+)/g)].map(([, line]) => Number(line)),
      values: /\): values (.*)/.exec(run)![1],
    }));
}

test.for(batches)("the programs from seed %i do in GHDL what is said of them", async (start, context) => {
  needs(context, "ghdl");
  const dialect = DIALECTS[Math.floor(start / BATCH) % DIALECTS.length];
  const cases = [];
  for (let seed = start; seed < start + BATCH; seed++) cases.push(await prepare(seed, dialect));
  const traces = simulate(cases, dialect);

  let exact = 0;
  for (const { program, tree, deadCode, runs, possible } of cases) {
    for (const { state, key } of runs) {
      const { lines, values } = traces.shift()!;
      const ours = new TreeRun(tree, state);
      const about = `${program.text}\nfrom ${JSON.stringify(state)}\n`;
      expect(
        deadCode.filter(({ line, endLine }) => lines.some((run) => run >= line && run <= endLine)),
        about,
      ).toEqual([]);
      if (key) expect(ours.paths, about).toContain(key);
      if (ours.isApproximate) continue;

      exact++;
      const inFunctions = new Set(lines.filter((line) => line <= program.functionsEnd));
      expect(ours.lines, about).toEqual(lines.filter((line) => !inFunctions.has(line)));
      expect(ours.functionLines, about).toEqual(inFunctions);
      expect(OBSERVED.map((name) => ours.image(name)).join(), about).toBe(values);
      expect(
        ours.paths.filter((path) => !possible.has(path)),
        about,
      ).toEqual([]);
    }
  }
  expect(exact).toBeGreaterThan((BATCH * RANDOM_STATES) / 2);
});
