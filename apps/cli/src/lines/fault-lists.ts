import type { Circuit } from "@atspeed/circuit";
import { type LineGrade, lineFaultId, lineFaultOf, lineFaults, type LineModel } from "@atspeed/fault-sim";
import { CircuitNames } from "@atspeed/netlist-io";
import { describeFault, parseFaultList, writeFaultList } from "@atspeed/pattern-io";
import type { StatusList } from "../faults/model.js";
import type { LineFlags } from "../flags/line.js";
import { readInput } from "../frame/input.js";
import { writeOutput } from "../frame/output.js";

export function chosenFaults(
  circuit: Circuit,
  model: LineModel,
  { faults: file, sites }: LineFlags,
): Int32Array {
  if (file === undefined) return lineFaults(circuit, sites);
  return Int32Array.from(parseFaultList(readInput(file), circuit, { model, file }), (fault) =>
    lineFaultId(circuit, fault),
  );
}

interface FaultStatuses extends Partial<Pick<LineGrade, "firstPair">> {
  readonly list: Int32Array;
  readonly statusOf: (index: number) => string;
}

/** Writes `--save-faults`, and returns what `--status-csv` would write. */
export function reportFaults(
  circuit: Circuit,
  model: LineModel,
  flags: LineFlags,
  statuses: FaultStatuses,
): () => StatusList {
  const { list, statusOf, firstPair } = statuses;
  function* each<T>(make: (fault: ReturnType<typeof lineFaultOf>, at: number) => T): Generator<T, void> {
    for (let at = 0; at < list.length; at++) yield make(lineFaultOf(circuit, list[at]), at);
  }
  if (flags.saveFaults !== undefined) {
    writeOutput(
      flags.saveFaults,
      writeFaultList(
        circuit,
        model,
        each((fault, at) => ({ ...fault, status: statusOf(at) })),
      ),
    );
  }
  return () => {
    const names = new CircuitNames(circuit);
    return {
      columns: ["status", "fault", "site", "name", ...(firstPair ? ["first_pair"] : [])],
      rows: each((fault, at) => [
        statusOf(at),
        ...describeFault(names, model, fault),
        ...(firstPair ? [firstPair[at] + 1 || undefined] : []),
      ]),
    };
  };
}
