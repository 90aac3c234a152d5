import type { CsvCell } from "@atspeed/pattern-io";
import type { RunningJob } from "../job/job.js";
import { percent, type Reword, type Summary, withSeparators } from "../job/summary.js";
import { LOSSES, type LossCause } from "./losses.js";

export interface ModuleCoverage {
  /** The path of a module instance, or the name of the top module. Instances inside it count by themselves. */
  readonly module: string;
  readonly faults: bigint;
  readonly detected: bigint;
  /** Those that no mode could show: redundant, tied or unused. */
  readonly redundant: bigint;
  /** detected / (faults − redundant). */
  readonly coverage: number;
}

/** The coverage of both faults of every pin and port, clocks, resets and scan included. */
export interface Signoff extends Omit<ModuleCoverage, "module"> {
  /** The faults that are neither detected nor redundant, the most first. */
  readonly byCause: Readonly<Record<string, bigint>>;
  readonly byModule: Readonly<Record<string, bigint>>;
  readonly modules: readonly ModuleCoverage[];
  /** By `FILE:LINE` of the RTL. Empty unless the netlist has Yosys's `src` attributes. */
  readonly bySource: Readonly<Record<string, bigint>>;
  /** What the chip lacks, if the figure is only what it would reach with that. Such a figure cannot be signed. */
  readonly assumes?: "scan" | "enhanced scan";
  /** @internal For a line fault on a pin: "detected", "redundant" or the cause of its loss, and its module. */
  verdictOf(line: number): [verdict: string, module: string] | undefined;
  /** @internal A row per fault, under `SIGNOFF_COLUMNS`. */
  rows(): Iterable<CsvCell[]>;
}

export const SIGNOFF_COLUMNS = ["status", "fault", "pin", "cause", "module", "source"];

/** Below this, a summary ends with what to do next. */
const GOOD_COVERAGE = 0.99;
const MODULES_SHOWN = 5;

export function checkSignoff(job: RunningJob, signoff: Signoff | undefined, wanted?: number): void {
  if (wanted === undefined) return;
  if (!signoff) job.fail("there is no sign-off coverage to hold against `minSignoff`.");
  else if (signoff.assumes)
    job.fail(
      `the tests assume ${signoff.assumes}, which the chip lacks, so no coverage meets \`minSignoff\`.`,
    );
  else if (signoff.coverage < wanted)
    job.fail(
      `sign-off coverage is ${percent(signoff.coverage)}, below the ${percent(wanted)} of \`minSignoff\`.`,
    );
}

export function signoffSummary(signoff: Signoff, reword: Reword): Required<Summary> {
  const { faults, detected, redundant, coverage, byCause, byModule, bySource, assumes } = signoff;
  const causes = Object.entries(byCause) as [LossCause, bigint][];
  const modules = Object.entries(byModule).sort((a, b) => Number(b[1] - a[1]));
  const share = (lost: bigint): string => percent(Number(lost) / Number(faults - redundant));

  const tables: Required<Summary>["tables"][number][] = [];
  if (causes.length > 0) {
    const rows = causes.map(([cause, lost]) => [cause, lost, share(lost), LOSSES[cause].words]);
    tables.push({
      title: "Sign-off losses by cause",
      columns: ["Cause", "Faults", "Share", "Meaning"],
      rows,
    });
  }
  if (modules.length > 0 && signoff.modules.length > 1) {
    const rows = modules.slice(0, MODULES_SHOWN).map(([module, lost]) => [module, lost, share(lost)]);
    const title =
      modules.length > rows.length
        ? `The ${rows.length} modules that lose the most`
        : "Sign-off losses by module";
    tables.push({ title, columns: ["Module", "Faults", "Share"], rows });
  }
  const lines = Object.entries(bySource).slice(0, MODULES_SHOWN);
  if (lines.length > 0) {
    const rows = lines.map(([line, lost]) => [line, lost, share(lost)]);
    tables.push({
      title: "The lines of the RTL that lose the most",
      columns: ["Line", "Faults", "Share"],
      rows,
    });
  }
  const step = nextStep(signoff, causes.at(0)?.[0]);
  if (step) tables.push(reword(step));

  return {
    json: { signoff: { faults, detected, redundant, coverage, assumes, byCause, byModule, bySource } },
    rows: [
      ["Sign-off coverage", `${percent(coverage)}${assumes ? `, if the chip had ${assumes}` : ""}`],
      [
        "  detected",
        `${withSeparators(detected)} of ${withSeparators(faults)} pin faults, ${withSeparators(redundant)} of them redundant`,
      ],
    ],
    tables,
  };
}

function nextStep({ coverage, assumes }: Signoff, worst?: LossCause): string | undefined {
  if (assumes === "enhanced scan") return "Next: give `launch: capture`, which the chains can apply.";
  if (assumes) return "Next: give the chip a working scan chain. `checkChip` lists what stands in the way.";
  if (coverage >= GOOD_COVERAGE || !worst) return undefined;
  const { words, remedy } = LOSSES[worst];
  return `Next: ${remedy}, since most is lost to ${words}.
\`checkChip\` lists the broken rules, and \`signoffCsv\` every fault.`;
}

/** Comment lines for the end of a fault list, which itself has only the faults of the logic. */
export function* signoffComments(signoff: Signoff): Generator<string, void> {
  const { faults, detected, redundant, coverage } = signoff;
  yield `# Sign-off coverage ${percent(coverage)}: ${detected} detected and ${redundant} redundant of ${faults}.\n`;
  for (const [status, fault, pin, cause, module] of signoff.rows())
    if (status === "lost")
      yield `# lost ${fault} ${JSON.stringify(pin)} ${cause} ${JSON.stringify(module)}\n`;
}
