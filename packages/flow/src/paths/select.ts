import type { Circuit } from "@atspeed/circuit";
import { CircuitNames } from "@atspeed/netlist-io";
import { type TesterMode, writeCsv, writePathList } from "@atspeed/pattern-io";
import * as cover from "@atspeed/segment-cover";
import type { Chip } from "../chip/chip.js";
import { endpointsNearUnknowns } from "../faults/blocked.js";
import { JOB_OPTIONS, type JobOptions, type Result, startJob } from "../job/job.js";
import { checkOptions } from "../job/options.js";
import { asWritten, type Reword, stopRow, type Summary, type Table } from "../job/summary.js";
import { sharesOf } from "../report/sections.js";
import {
  defaultLaunch,
  type InputLaunchOption,
  MODE_OPTIONS,
  modeOf,
  type ModeOptions,
} from "../tests/mode.js";

const OWN_OPTIONS = ["segment", "method", "testable", "sensitization", "effort", "seed"] as const;

export interface SelectOptions
  extends
    Pick<cover.SelectOptions, (typeof OWN_OPTIONS)[number]>,
    ModeOptions,
    InputLaunchOption,
    JobOptions {}

interface Uncovered {
  readonly status: "untestable" | "aborted";
  /** It has no testable path, but an unknown value may be the only reason. */
  readonly blocked?: boolean;
  readonly launch: "rise" | "fall";
  readonly pins: string[];
}

export interface SelectedPaths
  extends Pick<cover.Selection, "segments" | "covered" | "faults" | "lowerBound">, Result {
  readonly mode: TesterMode;
  readonly uncovered: readonly Uncovered[];
  /** The faults as the file that the option `paths` reads. */
  pathList(): Iterable<string>;
  uncoveredCsv(): Iterable<string>;
}

const COLUMNS = ["status", "launch", "segment"];
const UNCOVERED_SHOWN = 10;

export async function selectPaths(chip: Chip, options: SelectOptions = {}): Promise<SelectedPaths> {
  checkOptions("selectPaths", options, [...OWN_OPTIONS, "inputLaunch", ...MODE_OPTIONS, ...JOB_OPTIONS]);
  const job = startJob(options);
  const { circuit, delays } = chip;
  const { segment = 2, method = "minimum", sensitization, effort, seed } = options;
  const { testable = sensitization !== undefined, launch = "enhanced" } = options;
  if (!testable && (launch !== "enhanced" || options.holdInputs || options.constraints)) {
    job.note("`launch`, `holdInputs` and `constraints` matter only with `testable`.");
  }

  const mode = modeOf(chip, options, job, defaultLaunch(chip));
  const chosen = { segment, method, testable };
  const selection = await cover.selectPaths(circuit, {
    ...chosen,
    sensitization,
    effort,
    seed,
    delays,
    ...mode,
    ...job.run,
  });

  const { segments, covered, faults, lowerBound, untestable, aborted } = selection;
  const uncovered = nameUncovered(
    circuit,
    selection,
    chip.protocol ? endpointsNearUnknowns({ chip, mode }) : [],
  );
  const blocked = uncovered.filter((each) => each.blocked).length;
  const ending = job.end();
  return {
    mode,
    segments,
    covered,
    faults,
    lowerBound,
    uncovered,
    ...ending,
    pathList: () => writePathList(circuit, faults),
    uncoveredCsv: () => writeCsv(COLUMNS, uncovered.map(cellsOf)),
    summary: (reword = asWritten) => ({
      ...figuresOf(circuit, chosen, selection, { uncovered, stopped: ending.stopped }),
      tables: uncovered.length > 0 ? [tableOf(uncovered, reword)] : [],
    }),
    page: () => ({
      title: `${circuit.name}: paths chosen by segment cover`,
      sections: [
        sharesOf("Segments", {
          covered,
          untestable: untestable.length - blocked,
          blocked,
          aborted: aborted.length,
        }),
      ],
    }),
  };
}

function figuresOf(
  { name }: Circuit,
  chosen: SelectOptions,
  selection: cover.Selection,
  rest: Pick<SelectedPaths, "uncovered" | "stopped">,
): Summary {
  const { segments, covered, faults } = selection;
  const blocked = rest.uncovered.filter((each) => each.blocked).length;
  const untestable = selection.untestable.length - blocked;
  const aborted = selection.aborted.length;
  const selected = BigInt(faults.length);
  const lowerBound = BigInt(selection.lowerBound);
  const meanLength = faults.reduce((sum, { length }) => sum + length, 0) / (faults.length || 1);

  return {
    json: {
      circuit: name,
      ...chosen,
      segments,
      covered,
      untestable,
      blocked,
      aborted,
      selected,
      lowerBound,
      meanLength,
      ...rest,
    },
    rows: [
      ["Circuit", name],
      [`Segments of ${chosen.segment}, rising and falling`, segments],
      ["Covered", covered],
      ["On no testable path", chosen.testable ? untestable : undefined],
      ["Blocked", blocked || undefined],
      ["Aborted", chosen.testable ? aborted : undefined],
      ["Path faults selected", selected],
      ["Lower bound", lowerBound],
      ["Mean length", meanLength],
      stopRow(rest.stopped),
    ],
  };
}

function cellsOf({ status, blocked, launch, pins }: Uncovered): string[] {
  return [blocked ? "blocked" : status, launch, pins.join(" ")];
}

function tableOf(uncovered: readonly Uncovered[], reword: Reword): Table {
  const isCut = uncovered.length > UNCOVERED_SHOWN;
  const more = isCut ? reword(` (the first ${UNCOVERED_SHOWN}; \`uncoveredCsv\` writes all)`) : "";
  return {
    title: `Uncovered segments${more}`,
    columns: COLUMNS,
    rows: uncovered.slice(0, UNCOVERED_SHOWN).map(cellsOf),
  };
}

/** `doubtful` are the endpoints that an unknown value reaches. */
function nameUncovered(
  circuit: Circuit,
  selection: cover.Selection,
  doubtful: readonly number[],
): Uncovered[] {
  const { fanin, pinGate, endpoints } = circuit;
  const isDoubtful = new Set(doubtful);
  const leadsThere = new Uint8Array(circuit.netCount);
  for (const endpoint of doubtful) leadsThere[endpoints[endpoint]] = 1;
  for (let pin = fanin.length - 1; pin >= 0; pin--) leadsThere[fanin[pin]] |= leadsThere[pinGate[pin]];
  const mayBeBlocked = (net: number, pins: readonly number[], endpoint?: number): boolean => {
    if (endpoint !== undefined) return isDoubtful.has(endpoint);
    return leadsThere[pins.length > 0 ? pinGate[pins[pins.length - 1]] : net] === 1;
  };

  const names = new CircuitNames(circuit);
  return (["untestable", "aborted"] as const).flatMap((status) =>
    selection[status].map(({ net, pins, endpoint, rising }) => ({
      status,
      blocked: (status === "untestable" && mayBeBlocked(net, pins, endpoint)) || undefined,
      launch: rising ? "rise" : "fall",
      pins: [names.net(net)].concat(
        pins.map((pin) => names.pin(pin)),
        endpoint === undefined ? [] : names.endpoint(endpoint),
      ),
    })),
  );
}
