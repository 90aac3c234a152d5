import { InputError } from "@atspeed/circuit";
import { type TesterMode, writeCsv } from "@atspeed/pattern-io";
import { tracedViolations } from "../check/findings.js";
import type { Result } from "../job/job.js";
import { asWritten, stopRow, type Summary } from "../job/summary.js";
import { scanSections } from "../report/scan-sections.js";
import { sharesOf } from "../report/sections.js";
import { signoffSections } from "../report/signoff-sections.js";
import { checkSignoff, type Signoff, SIGNOFF_COLUMNS, signoffSummary } from "../signoff/summary.js";
import { timingSummary } from "../timing/summary.js";
import { coverage, type FaultCounts, type FaultStatus } from "./counts.js";
import { noSignoffList, noStatusList } from "./lists.js";
import type { ModelName } from "./model-names.js";
import type { Fault, Findings, Request } from "./model.js";

/** What classifying, generating and grading return, under every model. */
export interface FaultResult extends Result {
  readonly model: ModelName;
  readonly mode: TesterMode;
  readonly counts: FaultCounts;
  /** Of the path delay faults that are testable or detected, those that are so robustly. */
  readonly robust?: bigint;
  /** detected / total. A classification counts the testable faults: the coverage that tests can reach. */
  readonly faultCoverage: number;
  /** The same, with the faults that this job proved untestable taken out of the total. */
  readonly testCoverage: number;
  /** For transition and stuck-at tests of a cell netlist. */
  readonly signoff?: Signoff;
  statusOf(fault: Fault): FaultStatus;
  nameOf(fault: Fault): string;
  /** A row per fault, piece by piece. */
  statusCsv(): Iterable<string>;
  /** For transition and stuck-at faults: the list that the option `faults` reads, with their statuses. */
  faultList(): Iterable<string>;
  /** A row per fault of the sign-off list, with the cause of each loss. */
  signoffCsv(): Iterable<string>;
}

export function coveragesOf(counts: FaultCounts): Pick<FaultResult, "faultCoverage" | "testCoverage"> {
  const covered = counts.detected + counts.testable;
  return {
    faultCoverage: coverage(covered, counts.total),
    testCoverage: coverage(covered, counts.total - counts.untestable),
  };
}

/** Ends the job. `figures` is its own part of the summary, and `launch` is how the tests launch, in a word. */
export function faultResult(
  request: Request,
  findings: Findings,
  figures: Summary,
  launch: string | undefined = request.mode.launch,
): FaultResult {
  const { chip, job, model, mode, vectors, options } = request;
  const { counts, robust, signoff, statusOf, nameOf, statusList, faultList } = findings;
  const { circuit } = chip;
  checkSignoff(job, signoff, options.minSignoff);
  const ending = job.end();
  const hasLaunch = circuit.flipFlopCount > 0 && vectors === 2;

  return {
    model,
    mode,
    counts,
    robust,
    ...coveragesOf(counts),
    signoff,
    ...ending,
    statusOf,
    nameOf,

    statusCsv() {
      if (!statusList) throw noStatusList(model);
      const { columns, rows } = statusList();
      return writeCsv(columns, rows);
    },

    faultList() {
      if (faultList) return faultList();
      throw new InputError(`the ${model} model gives no fault list`, "Use `statusCsv`");
    },

    signoffCsv() {
      if (signoff) return writeCsv(SIGNOFF_COLUMNS, signoff.rows());
      throw noSignoffList();
    },

    summary(reword = asWritten) {
      const details = findings.details?.(reword);
      const headline = findings.headline?.(reword);
      const timed = timingSummary(request, findings.blockedByTiming);
      const signed = signoff && signoffSummary(signoff, reword);
      return {
        json: {
          circuit: circuit.name,
          model,
          launch,
          ...headline?.json,
          ...figures.json,
          ...signed?.json,
          ...details?.json,
          ...timed?.json,
          stopped: ending.stopped,
        },
        rows: [
          ["Circuit", circuit.name],
          ["Fault model", model],
          ["Launch", hasLaunch ? launch : undefined],
          ...(signed?.rows ?? []),
          ...(headline?.rows ?? []),
          ...(timed?.rows ?? []),
          ...(figures.rows ?? []),
          ...(details?.rows ?? []),
          stopRow(ending.stopped),
        ],
        tables: [...(figures.tables ?? []), ...(signed?.tables ?? [])],
      };
    },

    async page(reword = asWritten) {
      const more = (await findings.sections?.()) ?? [];
      const hasScanToShow = !!chip.protocol && (!!circuit.cells || !!chip.scan?.chains.length);
      const advice = signoff
        ? signoffSummary(signoff, reword).tables.filter((table) => typeof table === "string")
        : [];
      return {
        title: `${circuit.name}: ${model} faults`,
        sections: [
          ...(signoff ? signoffSections(signoff) : []),
          sharesOf("Fault classes", classesOf(findings)),
          ...more,
          ...(hasScanToShow ? scanSections(chip, tracedViolations(chip), reword) : []),
        ],
        tables: [...(figures.tables ?? []), ...advice],
      };
    },
  };
}

/** The statuses, with the covered faults told apart by robustness where that is known. */
function classesOf({ counts, robust }: Findings): Record<string, bigint> {
  const { detected, testable, undetected, untestable, blocked, aborted, untargeted } = counts;
  const uncovered = { undetected, untestable, blocked, aborted, untargeted };
  if (robust === undefined) return { detected, testable, ...uncovered };

  const name = testable > 0n ? "testable" : "detected";
  return { [`${name}, robust`]: robust, [`${name}, non-robust`]: counts[name] - robust, ...uncovered };
}
