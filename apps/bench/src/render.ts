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

export function asJson(results: Results): string {
  return `${JSON.stringify(results, (_, value: unknown) => (typeof value === "bigint" ? String(value) : value), 2)}\n`;
}
