import type { Section } from "@atspeed/report";
import type { Result } from "../job/job.js";
import type { Reword, Row, Summary } from "../job/summary.js";

/** An indented row continues the label above it, which a page has to spell out. */
function figuresOf(rows: readonly Row[]): Row[] {
  let above = "";
  return rows
    .map(([label, value]): Row => {
      if (label.startsWith(" ")) return [`${above}, ${label.trim()}`, value];
      above = label;
      return [label, value];
    })
    .filter(([, value]) => value !== undefined);
}

function sectionsOfTables(tables: NonNullable<Summary["tables"]>): Section[] {
  const text = tables.flatMap((table) => (typeof table === "string" && table ? [table] : [])).join("\n\n");
  const sections = tables.flatMap((table): Section[] =>
    typeof table === "string" ? [] : [{ kind: "table", ...table, title: table.title ?? "Details" }],
  );
  return text ? [...sections, { kind: "text", title: "Notes", text }] : sections;
}

/** Any job's result as one HTML page that works offline. */
export async function writeReport(result: Result, reword?: Reword): Promise<string> {
  const { renderReport } = await import("@atspeed/report");
  const { rows = [], tables = [] } = result.summary(reword);
  const page = await result.page?.(reword);

  const sections: Section[] = [
    { kind: "figures", title: "Summary", figures: figuresOf(rows) },
    ...(page?.sections ?? []),
    ...sectionsOfTables(page?.tables ?? tables),
  ];
  return renderReport({ title: page?.title ?? "atspeed", sections });
}
