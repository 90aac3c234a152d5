import { writeCsv } from "@atspeed/pattern-io";
import type { Results, TableResult } from "./results.js";

const cell = (value: string | number | bigint | undefined): string =>
  String(value ?? "")
    .replace(/[\\|]/g, "\\$&")
    .replace(/\s*\n\s*/g, " ");

export function runAsMarkdown(run: Results["run"]): string {
  const facts = Object.entries(run).map(([name, value]) => `- ${name}: ${value}\n`);
  return `# atspeed benchmarks\n\n${facts.join("")}`;
}

export function tableAsMarkdown(table: TableResult, previous?: TableResult): string {
  const lines = previous?.suite === table.suite ? [] : ["", `## ${table.source}`];
  lines.push("", `### ${table.title}`, "");
  if (table.rows.length > 0)
    lines.push(`| item | measure | ${table.reference} | ours | verdict |`, `${"| --- ".repeat(5)}|`);
  for (const { item, measure, reference, ours, verdict, why } of table.rows) {
    lines.push(
      `| ${[item, measure, reference, ours, why ? `${verdict}: ${why}` : verdict].map(cell).join(" | ")} |`,
    );
  }
  if (table.rows.length > 0 && (table.missing ?? table.failure)) lines.push("");
  if (table.missing) lines.push(`Missing: ${table.missing}.`);
  if (table.failure) lines.push(`Failed: ${table.failure}`);
  return `${lines.join("\n")}\n`;
}

export function asMarkdown({ run, tables }: Results): string {
  return runAsMarkdown(run) + tables.map((table, at) => tableAsMarkdown(table, tables[at - 1])).join("");
}

/** A row per result, and one for each table that is incomplete. Every row names its run, so that files can be joined. */
export function asCsv({ run, tables }: Results): string {
  const columns = [
    "suite",
    "table",
    "item",
    "measure",
    "compared with",
    "reference",
    "ours",
    "verdict",
    "why",
  ];
  const rows = tables.flatMap(({ suite, title, reference: kind, rows, missing, failure }) => {
    const cells = rows.map(({ item, measure, reference, ours, verdict, why }) => [
      item,
      measure,
      kind,
      reference,
      ours,
      verdict,
      why,
    ]);
    if (missing ?? failure)
      cells.push(["", "", kind, "", "", missing ? "missing" : "failed", missing ?? failure]);
    return cells.map((row) => [suite, title, ...row, ...Object.values(run)]);
  });
  return [...writeCsv([...columns, ...Object.keys(run)], rows)].join("");
}

export function asJson(results: Results): string {
  return `${JSON.stringify(results, (_, value: unknown) => (typeof value === "bigint" ? String(value) : value), 2)}\n`;
}
