import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Argument, Command, InvalidArgumentError, Option } from "commander";
import { Context } from "./context.js";
import { DataFiles, type DataOptions } from "./data.js";
import { asCsv, asJson, asMarkdown, runAsMarkdown, tableAsMarkdown } from "./render.js";
import { describeRun, type Results, runTable, type TableResult } from "./results.js";
import type { Suite } from "./suite.js";
import { suites } from "./suites/index.js";

interface Flags extends DataOptions {
  readonly full?: boolean;
  readonly seed: number;
  readonly table?: string;
  readonly out?: string;
  readonly refcheck?: string;
  readonly fanAtpg?: string;
  readonly peerLimit: number;
}

const loaders: Record<string, () => Promise<{ suite: Suite }>> = suites;

/** npm runs a script in the package's folder, but the user means paths from where they typed it. */
const path = (given: string): string => resolve(process.env.INIT_CWD ?? "", given);

function count(given: string): number {
  if (!/^\d+$/.test(given)) throw new InvalidArgumentError("Give a whole number.");
  return Number(given);
}

async function save(folder: string, results: Results): Promise<void> {
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, "results.md"), asMarkdown(results));
  await writeFile(join(folder, "results.csv"), asCsv(results));
  await writeFile(join(folder, "results.json"), asJson(results));
}

async function run(names: string[], flags: Flags): Promise<void> {
  const scratch = await mkdtemp(join(tmpdir(), "atspeed-bench-"));
  const peers = { refcheck: flags.refcheck, "fan-atpg": flags.fanAtpg };
  const settings = {
    full: flags.full ?? false,
    seed: flags.seed,
    peerLimitSeconds: flags.peerLimit,
    peers,
    scratch,
  };
  const context = new Context(settings, new DataFiles(flags));
  const tables: TableResult[] = [];
  const results = { run: describeRun(context), tables };
  process.stdout.write(runAsMarkdown(results.run));
  try {
    for (const name of names.length > 0 ? names : Object.keys(loaders)) {
      const { suite } = await loaders[name]();
      for (const table of suite.tables) {
        if (!table.title.toLowerCase().includes(flags.table?.toLowerCase() ?? "")) continue;
        const result = await runTable(name, suite, table, context);
        process.stdout.write(tableAsMarkdown(result, tables.at(-1)));
        tables.push(result);
        if (flags.out !== undefined) await save(flags.out, results);
      }
    }
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
  if (tables.some(({ failure }) => failure !== undefined)) process.exitCode = 1;
}

const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "atspeed");

await new Command("npm run bench --")
  .description("Rebuilds the tables of the source papers, and measures speed beside other tools.")
  .addArgument(new Argument("[suites...]", "default: all").choices(Object.keys(loaders)))
  .option("--full", "every circuit and size; the default is a quick selection")
  .option("--table <text>", "only the tables whose title has this text")
  .option("--seed <number>", "for everything random", count, 1)
  .option("--out <folder>", "also write results.md, results.csv and results.json there", path)
  .addOption(
    new Option("--data <folder>", "the benchmark files; else they are downloaded")
      .env("ATSPEED_DATA")
      .argParser(path),
  )
  .option("--cache <folder>", "where downloads are kept", path, cache)
  .option("--mirror <url>", "serves REPOSITORY/COMMIT/PATH", "https://raw.githubusercontent.com")
  .option("--offline", "download nothing")
  .addOption(new Option("--refcheck <program>", "the native checker").env("ATSPEED_REFCHECK").argParser(path))
  .option("--fan-atpg <program>", "a FAN_ATPG binary", path)
  .option("--peer-limit <seconds>", "stop a peer after this long, and count it as that", count, 400)
  .action(run)
  .parseAsync();
