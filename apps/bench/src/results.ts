import { availableParallelism, cpus, release, totalmem, type } from "node:os";
import manifest from "../package.json" with { type: "json" };
import type { Context } from "./context.js";
import { Missing } from "./missing.js";
import type { Row, Suite, Table } from "./suite.js";

export interface TableResult {
  readonly suite: string;
  readonly source: string;
  readonly title: string;
  readonly reference: string;
  readonly rows: readonly Row[];
  /** What the table lacked, if it is incomplete for that reason. */
  readonly missing?: string;
  /** The error that ended it, if one did. */
  readonly failure?: string;
}

export interface Results {
  readonly run: Readonly<Record<string, string | number>>;
  readonly tables: readonly TableResult[];
}

export function describeRun({ settings }: Context): Results["run"] {
  return {
    atspeed: manifest.version,
    node: process.version,
    system: `${type()} ${release()}`,
    processor: cpus()[0]?.model ?? "unknown",
    cores: availableParallelism(),
    memoryGiB: Math.round(totalmem() / 2 ** 30),
    mode: settings.full ? "full" : "quick",
    seed: settings.seed,
  };
}

/** Whatever goes wrong, the rows so far are kept: a full run takes too long to lose. */
export async function runTable(
  name: string,
  suite: Suite,
  table: Table,
  context: Context,
): Promise<TableResult> {
  const rows: Row[] = [];
  const result = {
    suite: name,
    source: suite.title,
    title: table.title,
    reference: table.reference ?? "published",
    rows,
  };
  try {
    for await (const row of await table.rows(context)) rows.push(row);
    return result;
  } catch (error) {
    if (error instanceof Missing) return { ...result, missing: error.message };
    return { ...result, failure: error instanceof Error ? error.message : String(error) };
  }
}
