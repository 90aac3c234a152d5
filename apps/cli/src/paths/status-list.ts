import { InputError, type PathFault, unitDelays } from "@atspeed/circuit";
import { CircuitNames } from "@atspeed/netlist-io";
import { faultLength, type PathSet } from "@atspeed/pathsets";
import type { Design } from "../design/load.js";
import type { StatusList } from "../faults/model.js";

const MOST_ROWS = 50_000_000n;

/** Each fault's status is that of the first of `statuses` that holds it, or else `otherwise`. */
interface Statuses {
  readonly statuses: readonly (readonly [status: string, faults: PathSet | undefined])[];
  readonly otherwise: string;
  readonly robust?: PathSet;
}

export function pathStatusList(
  design: Design,
  listed: PathSet,
  { statuses, otherwise, robust }: Statuses,
): StatusList {
  if (listed.count() > MOST_ROWS) {
    throw new InputError(
      `the status list would have ${listed.count()} rows, and the limit is ${MOST_ROWS}`,
      "Leave out --status-csv, or choose paths with --paths",
    );
  }
  const { circuit, delays = unitDelays(circuit) } = design;
  const names = new CircuitNames(circuit);
  const row = (fault: PathFault): (string | number | boolean | undefined)[] => [
    statuses.find(([, faults]) => faults?.has(fault))?.[0] ?? otherwise,
    robust?.has(fault),
    fault.rising ? "rise" : "fall",
    tidy(faultLength(circuit, delays, fault)),
    names.path(fault).join(" "),
  ];
  function* rows(): Generator<ReturnType<typeof row>, void> {
    for (const fault of listed) yield row(fault);
  }
  return { columns: ["status", "robust", "launch", "length", "pins"], rows: rows() };
}

/** A sum of delays without the noise of binary fractions. */
export function tidy(length: number): number {
  return Number(length.toPrecision(12));
}
