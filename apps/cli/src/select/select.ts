import type { Circuit } from "@atspeed/circuit";
import { CircuitNames } from "@atspeed/netlist-io";
import { writeCsv } from "@atspeed/pattern-io";
import { type Selection, type SelectOptions, selectPaths } from "@atspeed/segment-cover";
import type { DesignFlags } from "../design/flags.js";
import { designFiles, loadDesign } from "../design/load.js";
import type { PageFlags } from "../flags/report.js";
import { type RunFlags, type TestModeFlags, testModeOf } from "../frame/options.js";
import { checkDestinations, writeOutput } from "../frame/output.js";
import type { OutputFlags, Result, Table } from "../frame/print.js";
import { stopReason, stopRow, withRun } from "../frame/run.js";
import { note } from "../frame/terminal.js";
import { savePathList } from "../patterns/path-list.js";
import { present, sharesOf } from "../report/page.js";

export interface SelectFlags
  extends
    DesignFlags,
    TestModeFlags,
    RunFlags,
    OutputFlags,
    PageFlags,
    Pick<SelectOptions, "segment" | "method" | "testable" | "sensitization" | "effort" | "seed"> {
  readonly output?: string;
  readonly uncoveredCsv?: string;
}

interface Uncovered {
  readonly status: "untestable" | "aborted";
  readonly launch: "rise" | "fall";
  readonly pins: string[];
}

const UNCOVERED_SHOWN = 10;

export async function select(netlist: string, flags: SelectFlags): Promise<void> {
  const { segment, method, testable = false, sensitization, effort, seed, launch } = flags;
  checkDestinations([flags.output, flags.uncoveredCsv, flags.report], designFiles(netlist, flags));
  if (!testable && (launch !== "enhanced" || flags.holdInputs || flags.constrain)) {
    note("--launch, --hold-inputs and --constrain matter only with --testable.");
  }
  await withRun(flags, async (run) => {
    const design = await loadDesign(netlist, flags);
    const { circuit, delays } = design;
    const options = { segment, method, testable, sensitization, effort, seed, delays };
    const result = await selectPaths(circuit, { ...options, ...testModeOf(flags, design), ...run });
    const { segments, covered, faults, lowerBound } = result;
    const [selected, untestable, aborted] = [faults.length, result.untestable.length, result.aborted.length];
    const uncovered = nameUncovered(circuit, result);
    const columns = ["status", "launch", "segment"];
    const rows = uncovered.map(({ status, launch, pins }) => [status, launch, pins.join(" ")]);
    if (flags.output !== undefined) savePathList(flags.output, circuit, faults);
    if (flags.uncoveredCsv !== undefined) writeOutput(flags.uncoveredCsv, writeCsv(columns, rows));

    const stopped = stopReason(run);
    const meanLength = faults.reduce((sum, { length }) => sum + length, 0) / (selected || 1);
    const more =
      rows.length > UNCOVERED_SHOWN ? ` (the first ${UNCOVERED_SHOWN}; --uncovered-csv writes all)` : "";
    const table: Table = {
      title: `Uncovered segments${more}`,
      columns,
      rows: rows.slice(0, UNCOVERED_SHOWN),
    };
    const summary: Result = {
      json: {
        ...{ circuit: circuit.name, segment, method, testable, segments, covered, untestable, aborted },
        ...{ selected: BigInt(selected), lowerBound: BigInt(lowerBound), meanLength, uncovered, stopped },
      },
      rows: [
        ["Circuit", circuit.name],
        [`Segments of ${segment}, rising and falling`, segments],
        ["Covered", covered],
        ["On no testable path", testable ? untestable : undefined],
        ["Aborted", testable ? aborted : undefined],
        ["Path faults selected", selected],
        ["Lower bound", lowerBound],
        ["Mean length", meanLength],
        stopRow(stopped),
      ],
      tables: rows.length > 0 ? [table] : [],
    };
    await present(flags, summary, {
      title: `${circuit.name}: paths chosen by segment cover`,
      sections: () => [sharesOf("Segments", { covered, untestable, aborted })],
    });
  });
}

function nameUncovered(circuit: Circuit, selection: Selection): Uncovered[] {
  const names = new CircuitNames(circuit);
  return (["untestable", "aborted"] as const).flatMap((status) =>
    selection[status].map(({ net, pins, endpoint, rising }) => ({
      status,
      launch: rising ? "rise" : "fall",
      pins: [names.net(net)].concat(
        pins.map((pin) => names.pin(pin)),
        endpoint === undefined ? [] : names.endpoint(endpoint),
      ),
    })),
  );
}
