import { longestPaths } from "@atspeed/atpg-pdf";
import { testRules } from "@atspeed/circuit";
import { CircuitNames } from "@atspeed/netlist-io";
import type { DesignFlags } from "../design/flags.js";
import { designFiles, loadDesign } from "../design/load.js";
import type { PageFlags } from "../flags/report.js";
import {
  type RunFlags,
  type SearchFlags,
  type SensitizationFlags,
  type TestModeFlags,
  testModeOf,
} from "../frame/options.js";
import { checkDestinations } from "../frame/output.js";
import type { OutputFlags, Result, Table } from "../frame/print.js";
import { stopReason, stopRow, withRun } from "../frame/run.js";
import { savePathList } from "../patterns/path-list.js";
import { present } from "../report/page.js";
import { pathTable } from "../report/path-table.js";
import { type NamedPath, namePath, reasonInWords } from "./describe.js";
import { tidy } from "./status-list.js";

export interface PathsFlags
  extends
    DesignFlags,
    TestModeFlags,
    RunFlags,
    SensitizationFlags,
    Pick<SearchFlags, "effort">,
    OutputFlags,
    PageFlags {
  readonly longest: number;
  readonly testable?: boolean;
  readonly output?: string;
}

const PINS_SHOWN = 8;
const PATHS_DRAWN = 500;

function statusOf({ status, robust }: Pick<NamedPath, "status" | "robust">): string {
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
    rows: paths.map(({ length, slack, launch, status, robust, pins }, at) => [
      at + 1,
      length,
      ...(slack === undefined ? [] : [slack]),
      launch,
      statusOf({ status, robust }),
      shortened(pins).join(" "),
    ]),
  };
}

export async function paths(netlist: string, flags: PathsFlags): Promise<void> {
  checkDestinations([flags.output, flags.report], designFiles(netlist, flags));
  await withRun(flags, async (run) => {
    const design = await loadDesign(netlist, flags);
    const { circuit, delays, period } = design;
    const { sensitization, effort, testable: testableOnly } = flags;
    const options = { ...testModeOf(flags, design), ...run, sensitization, effort, delays, testableOnly };
    const result = await longestPaths(circuit, flags.longest, options);
    if (flags.output !== undefined)
      savePathList(
        flags.output,
        circuit,
        result.paths.map(({ fault }) => fault),
      );

    const names = new CircuitNames(circuit);
    const listed = result.paths.map((path) => namePath(circuit, names, path, period));
    const [longestStructural, longestTestable, upperBound] = [
      result.longestStructural,
      result.longestTestable,
      result.upperBound,
    ].map((length) => (Number.isFinite(length) ? tidy(length) : null));
    const [unit, { exact }, stopped] = [delays ? "ns" : "gates", result, stopReason(run)];
    const reasons = listed.flatMap(({ conflict }, at) =>
      conflict ? [`${at + 1}: ${reasonInWords(conflict)}`] : [],
    );
    const isOpen = upperBound !== longestTestable;
    const summary: Result = {
      json: {
        circuit: circuit.name,
        sensitization,
        unit,
        longestStructural,
        longestTestable,
        upperBound,
        exact,
        paths: listed,
        stopped,
      },
      rows: [
        ["Circuit", circuit.name],
        ["Lengths in", unit],
        ["Longest path", longestStructural ?? "none"],
        [isOpen ? "Longest testable found" : "Longest testable", longestTestable ?? "none"],
        ["None testable beyond", isOpen ? (upperBound ?? undefined) : undefined],
        ["Proved the longest", exact ? undefined : "no: a budget ran out"],
        stopRow(stopped),
      ],
      tables: [tableOf(listed, period !== undefined), reasons.join("\n")],
    };
    const drawn = result.paths.slice(0, PATHS_DRAWN).map((path) => ({ ...path, label: statusOf(path) }));
    await present(flags, summary, {
      title: `${circuit.name}: the longest paths`,
      sections: () => [
        pathTable(
          design,
          testRules(circuit, options),
          drawn,
          `The first ${drawn.length} of ${listed.length}.`,
        ),
      ],
      tables: [],
    });
  });
}
