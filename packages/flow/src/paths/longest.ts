import { type DecidedPaths, longestPaths, type PathOptions } from "@atspeed/atpg-pdf";
import { testRules } from "@atspeed/circuit";
import { CircuitNames } from "@atspeed/netlist-io";
import { type TesterMode, writePathList } from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import { JOB_OPTIONS, type JobOptions, type Page, type Result, startJob } from "../job/job.js";
import { checkOptions, refuseTogether } from "../job/options.js";
import { stopRow, type Summary, type Table } from "../job/summary.js";
import { atSpeedModeOf, MODE_OPTIONS, type ModeOptions } from "../tests/mode.js";
import { captureTiming } from "../timing/masks.js";
import { type NamedPath, namePath, reasonInWords, tidy } from "./describe.js";
import { checkFalsePathsFit, falsePathsAsSdc } from "./false-paths.js";
import { pathTable } from "./table.js";

export interface LongestPathsOptions
  extends Pick<PathOptions, "sensitization" | "effort">, ModeOptions, JobOptions {
  /** How many to list. Default 10. */
  readonly longest?: number;
  /** List only testable ones. */
  readonly testable?: boolean;
  /** Also give those that are proved untestable as SDC. */
  readonly falsePaths?: boolean;
}

interface Lengths {
  /** "ns" if the chip has delays. */
  readonly unit: "ns" | "gates";
  /** Each is null where there is no such path. */
  readonly longestStructural: number | null;
  readonly longestTestable: number | null;
  /** No testable path is longer. */
  readonly upperBound: number | null;
  /** With `testable`: none that is not listed is longer. */
  readonly boundOnOthers?: number | null;
  /** No budget ran out. */
  readonly exact: boolean;
  readonly paths: readonly NamedPath[];
}

export interface LongestPaths extends Lengths, Result {
  readonly mode: TesterMode;
  /** The paths as the file that the option `paths` reads. */
  pathList(): Iterable<string>;
  /** With `falsePaths`: the SDC, piece by piece. It is for review, and opens with what the proof does not cover. */
  readonly falsePaths?: readonly string[];
}

const OPTIONS = [
  "longest",
  "testable",
  "falsePaths",
  "sensitization",
  "effort",
  ...MODE_OPTIONS,
  ...JOB_OPTIONS,
] as const;
const PINS_SHOWN = 8;
const PATHS_DRAWN = 500;

function statusOf({ status, robust, excepted }: Pick<NamedPath, "status" | "robust" | "excepted">): string {
  if (excepted && status === "testable") return "blocked by an exception";
  return robust === undefined ? status : `${status}, ${robust ? "robust" : "non-robust"}`;
}

function tableOf(paths: readonly NamedPath[], hasSlack: boolean): Table {
  const shortened = (pins: readonly string[]): readonly string[] =>
    pins.length <= PINS_SHOWN
      ? pins
      : [
          ...pins.slice(0, PINS_SHOWN / 2),
          `(${pins.length - PINS_SHOWN + 1} more)`,
          ...pins.slice(1 - PINS_SHOWN / 2),
        ];
  return {
    columns: ["#", "length", ...(hasSlack ? ["slack"] : []), "launch", "status", "pins"],
    rows: paths.map(({ length, slack, launch, status, robust, excepted, pins }, at) => [
      at + 1,
      length,
      ...(hasSlack ? [slack ?? ""] : []),
      launch,
      statusOf({ status, robust, excepted }),
      shortened(pins).join(" "),
    ]),
  };
}

export async function findLongestPaths(chip: Chip, options: LongestPathsOptions = {}): Promise<LongestPaths> {
  checkOptions("findLongestPaths", options, OPTIONS);
  const job = startJob(options);
  const { circuit, delays } = chip;
  const { longest = 10, sensitization = "best", effort, testable: testableOnly } = options;
  refuseTogether(options, "falsePaths", ["testable"]);
  if (options.falsePaths) checkFalsePathsFit(chip, sensitization);
  const mode = atSpeedModeOf(chip, options, job);
  const found = await longestPaths(circuit, longest, {
    ...mode,
    ...job.run,
    sensitization,
    effort,
    delays,
    testableOnly,
    timing: captureTiming(chip, mode.launch),
  });
  const falsePaths = options.falsePaths
    ? await falsePathsAsSdc(chip, mode, found.paths, job.run.signal)
    : undefined;

  const lengths = lengthsOf(chip, found);
  const ending = job.end();
  return {
    mode,
    ...lengths,
    ...ending,
    falsePaths,
    pathList: () =>
      writePathList(
        circuit,
        found.paths.map(({ fault }) => fault),
      ),
    summary: () => ({
      json: { circuit: circuit.name, sensitization, ...lengths, stopped: ending.stopped },
      ...figuresOf(chip, lengths, ending.stopped),
    }),
    page: () => pageOf(chip, mode, found),
  };
}

function lengthsOf({ circuit, delays, period }: Chip, found: DecidedPaths): Lengths {
  const names = new CircuitNames(circuit);
  const ifAny = (length: number): number | null => (Number.isFinite(length) ? tidy(length) : null);
  return {
    unit: delays ? "ns" : "gates",
    longestStructural: ifAny(found.longestStructural),
    longestTestable: ifAny(found.longestTestable),
    upperBound: ifAny(found.upperBound),
    boundOnOthers: found.boundOnOthers === undefined ? undefined : ifAny(found.boundOnOthers),
    exact: found.exact,
    paths: found.paths.map((path) => namePath(circuit, names, path, period)),
  };
}

function figuresOf({ circuit, period }: Chip, lengths: Lengths, stopped?: string): Omit<Summary, "json"> {
  const { unit, longestStructural, longestTestable, upperBound, boundOnOthers, exact, paths } = lengths;
  const reasons = paths.flatMap(({ conflict }, at) =>
    conflict ? [`${at + 1}: ${reasonInWords(conflict)}`] : [],
  );
  const isOpen = upperBound !== longestTestable;

  return {
    rows: [
      ["Circuit", circuit.name],
      ["Lengths in", unit],
      ["Longest path", longestStructural ?? "none"],
      [isOpen ? "Longest testable found" : "Longest testable", longestTestable ?? "none"],
      ["None testable beyond", isOpen ? (upperBound ?? undefined) : undefined],
      ["Proved the longest", exact ? undefined : "no: a budget ran out"],
      ["  none missing is beyond", exact ? undefined : (boundOnOthers ?? undefined)],
      stopRow(stopped),
    ],
    tables: [tableOf(paths, period !== undefined), reasons.join("\n")],
  };
}

function pageOf(chip: Chip, mode: TesterMode, { paths }: DecidedPaths): Page {
  const drawn = paths.slice(0, PATHS_DRAWN).map((path) => ({ ...path, label: statusOf(path) }));
  const note = `The first ${drawn.length} of ${paths.length}.`;
  return {
    title: `${chip.circuit.name}: the longest paths`,
    sections: [pathTable(chip, testRules(chip.circuit, mode), drawn, note)],
    tables: [],
  };
}
