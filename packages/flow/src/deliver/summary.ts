import type { Section } from "@atspeed/report";
import type { GeneratedTests } from "../faults/generate.js";
import type { ScanInsertion } from "../insert/insert.js";
import type { Page, StopReason } from "../job/job.js";
import {
  asWritten,
  percent,
  type Reword,
  type Row,
  stopRow,
  type Summary,
  type Table,
} from "../job/summary.js";

export interface Delivered {
  readonly insertion: ScanInsertion;
  readonly stuckAt: GeneratedTests;
  readonly transition: GeneratedTests;
  readonly files: [name: string, holds: string][];
  readonly stopped?: StopReason;
}

const TITLES = { stuckAt: "Stuck-at", transition: "Transition" } as const;
const MODELS = ["stuckAt", "transition"] as const;

export function summaryOf(delivered: Delivered, reword = asWritten): Summary {
  const { insertion, files, stopped } = delivered;
  const scan = insertion.summary(reword);
  const tested = MODELS.map((model) => ({ model, ...delivered[model].summary(reword) }));

  const coverage = tested.flatMap(({ model, json }): Row[] => {
    const { signoff, testCoverage } = delivered[model];
    return [
      [
        `${TITLES[model]} coverage`,
        signoff ? `${percent(signoff.coverage)} at sign-off` : percent(testCoverage),
      ],
      ["  patterns", json.pairs as number],
    ];
  });
  // Where stuck-at tests lose faults, the design has something to mend. Transition tests always lose some.
  const losses = (tested[0].tables ?? []).map((table) =>
    typeof table === "string"
      ? table
      : { ...table, title: `${TITLES.stuckAt}: ${lowered(table.title ?? "")}` },
  );

  return {
    json: {
      ...scan.json,
      ...Object.fromEntries(tested.map(({ model, json }) => [model, json])),
      files: files.map(([name]) => name),
      stopped,
    },
    rows: [...(scan.rows ?? []), ...coverage, stopRow(stopped)],
    tables: [...tablesOf(scan), ...losses, filesTable(delivered)],
  };
}

/** The sections of both models' pages. Those that both have, as of the chains, stand once at the end. */
export async function pageOf(delivered: Delivered, reword: Reword = asWritten): Promise<Page> {
  const [first, second] = await Promise.all(
    MODELS.map(async (model) => (await delivered[model].page!(reword)).sections),
  );
  const spelt = (section: Section): string =>
    JSON.stringify(section, (_, value: unknown) => (typeof value === "bigint" ? String(value) : value));
  const isCommon = (section: Section): boolean =>
    [first, second].every((all) =>
      all.some((other) => other.title === section.title && spelt(other) === spelt(section)),
    );
  const titled = (sections: readonly Section[], heading: string): Section[] =>
    sections
      .filter((section) => !isCommon(section))
      .map((section) => ({ ...section, title: `${heading}: ${lowered(section.title)}` }));

  return {
    title: `${delivered.insertion.top}: scan and tests`,
    sections: [
      ...titled(first, TITLES.stuckAt),
      ...titled(second, TITLES.transition),
      ...first.filter(isCommon),
    ],
    tables: [...tablesOf(delivered.insertion.summary(reword)), filesTable(delivered)],
  };
}

/** Without the advice on what to do next, which this job has done. */
function tablesOf({ tables = [] }: Summary): Table[] {
  return tables.filter((table) => typeof table !== "string");
}

function filesTable({ files }: Delivered): Table {
  return { title: "Files", columns: ["File", "Holds"], rows: files };
}

function lowered(title: string): string {
  return title.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase());
}
