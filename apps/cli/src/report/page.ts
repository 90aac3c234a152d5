import type { Section } from "@atspeed/report";
import type { Curve } from "../faults/curve.js";
import type { PageFlags } from "../flags/report.js";
import { writeOutput } from "../frame/output.js";
import { type OutputFlags, printResult, type Result, type Row } from "../frame/print.js";

interface Page {
  readonly title: string;
  /** What the page shows between the result's figures and its tables. Called only for `--report`. */
  readonly sections?: () => readonly Section[] | Promise<readonly Section[]>;
  /** The page's tables, where they are not the printed ones. */
  readonly tables?: Result["tables"];
}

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

function sectionsOfTables(tables: NonNullable<Result["tables"]>): Section[] {
  const text = tables.flatMap((table) => (typeof table === "string" && table ? [table] : [])).join("\n\n");
  const sections = tables.flatMap((table): Section[] =>
    typeof table === "string" ? [] : [{ kind: "table", ...table, title: table.title ?? "Details" }],
  );
  return text ? [...sections, { kind: "text", title: "Notes", text }] : sections;
}

/** Writes the page of `--report`, if it is asked for, and prints the result. */
export async function present(flags: OutputFlags & PageFlags, result: Result, page: Page): Promise<void> {
  try {
    if (flags.report === undefined) return;
    const { renderReport } = await import("@atspeed/report");
    const sections: Section[] = [
      { kind: "figures", title: "Summary", figures: figuresOf(result.rows ?? []) },
      ...((await page.sections?.()) ?? []),
      ...sectionsOfTables(page.tables ?? result.tables ?? []),
    ];
    writeOutput(flags.report, await renderReport({ title: page.title, sections }));
  } finally {
    // A page that cannot be written must not cost the result of a long run.
    printResult(flags, result);
  }
}

export function coverageSection(points: Curve): Section {
  return { kind: "coverage", title: "Coverage against pattern count", points };
}

/** How a whole divides. Classes that are empty or absent are left out. */
export function sharesOf(title: string, counts: Record<string, bigint | number | undefined>): Section {
  const shares = Object.entries(counts).flatMap(([name, count]) => (count ? [{ name, count }] : []));
  return { kind: "shares", title, shares };
}

/** The faults of a class, told apart by robustness where that is known. */
export function byRobustness(name: string, count: bigint, robust?: bigint): Record<string, bigint> {
  if (robust === undefined) return { [name]: count };
  return { [`${name}, robust`]: robust, [`${name}, non-robust`]: count - robust };
}
