import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Context } from "../context.js";
import type { Row, Suite } from "../suite.js";
import { rounded, type Timed, timeProgram } from "../timing.js";

const RUNS = 9;
const ALLOWANCE_MS = 100;

async function medianMs(run: () => Promise<Timed>): Promise<number> {
  const times: number[] = [];
  while (times.length < RUNS) times.push(1000 * (await run()).seconds);
  return times.sort((a, b) => a - b)[RUNS >> 1];
}

async function* startUp(context: Context): AsyncIterable<Row> {
  const file = join(context.settings.scratch, "small.bench");
  await writeFile(file, "INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = NAND(a, b)\n");
  const empty = await medianMs(() => timeProgram(process.execPath, ["-e", ""]));
  const budget = 2 * empty + ALLOWANCE_MS;
  for (const args of [["--help"], ["stats", file]]) {
    const ours = await medianMs(() => context.command(args));
    const why = `an empty Node process takes ${rounded(empty)} ms`;
    const verdict = ours <= budget ? "improved" : "differs";
    yield {
      item: args[0],
      measure: "median ms",
      reference: rounded(budget),
      ours: rounded(ours),
      verdict,
      why,
    };
  }
}

export const suite: Suite = {
  title: "Start-up",
  tables: [{ title: "Small commands", reference: "twice an empty Node process plus 100 ms", rows: startUp }],
};
