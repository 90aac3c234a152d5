// Sets of path delay faults: the one that a request names, and those that give each fault its status.
import { type PathFault, unitDelays } from "@atspeed/circuit";
import { CircuitNames } from "@atspeed/netlist-io";
import { faultLength, PathSet } from "@atspeed/pathsets";
import { type CsvCell, parsePathList } from "@atspeed/pattern-io";
import type { Chip } from "../../chip/chip.js";
import type { FaultStatus } from "../../faults/counts.js";
import { checkStatusRows } from "../../faults/lists.js";
import type { Findings, Request, StatusList } from "../../faults/model.js";
import { contentOf, fileOf } from "../../job/input.js";
import { tidy } from "../../paths/describe.js";
import { pathFaultOf, pathNamer } from "./fault.js";

export const INEXACT =
  "the detected faults outgrew their memory budget, so the counts of them are lower bounds.";

/** The faults of the option `paths`, if it is given. */
export function listedPaths({ chip: { circuit }, options: { paths }, job }: Request): PathSet | undefined {
  if (paths === undefined) return undefined;
  const reading = { file: fileOf(paths), onWarning: job.warn };
  return PathSet.of(circuit, parsePathList(contentOf(paths), circuit, reading));
}

interface StatusSets {
  /** The faults that the job was about. Default: all. */
  readonly among?: PathSet;
  /** A fault has the status of the first that holds it. */
  readonly statuses: readonly (readonly [status: FaultStatus, faults: PathSet])[];
  /** The status of the rest of `among`. */
  readonly otherwise: FaultStatus;
  readonly robust?: PathSet;
}

export function statusesOf(
  chip: Chip,
  sets: StatusSets,
): Pick<Findings, "statusOf" | "nameOf" | "statusList"> {
  const { among } = sets;
  return {
    statusOf(given) {
      const fault = pathFaultOf(given);
      return statusIn(sets, fault) ?? (!among || among.has(fault) ? sets.otherwise : "untargeted");
    },
    nameOf: pathNamer(chip.circuit),
    statusList: () => statusList(chip, sets),
  };
}

function statusIn({ statuses }: StatusSets, fault: PathFault): FaultStatus | undefined {
  return statuses.find(([, faults]) => faults.has(fault))?.[0];
}

function statusList(chip: Chip, sets: StatusSets): StatusList {
  const { among = PathSet.all(chip.circuit), otherwise, robust } = sets;
  checkStatusRows(among.count());

  const { circuit, delays = unitDelays(circuit) } = chip;
  const names = new CircuitNames(circuit);
  function* rows(): Generator<CsvCell[], void> {
    for (const fault of among) {
      yield [
        statusIn(sets, fault) ?? otherwise,
        robust?.has(fault),
        fault.rising ? "rise" : "fall",
        tidy(faultLength(circuit, delays, fault)),
        names.path(fault).join(" "),
      ];
    }
  }
  return { columns: ["status", "robust", "launch", "length", "pins"], rows: rows() };
}
