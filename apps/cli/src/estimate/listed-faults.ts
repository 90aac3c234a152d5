import { InputError } from "@atspeed/circuit";
import { estimateListCoverage, type FaultList } from "@atspeed/coverage-estimate";
import { decodeText, quote } from "@atspeed/netlist-io";
import { readInput } from "../frame/input.js";
import { netsInBlock } from "./block.js";
import type { ModelEstimate, Subject } from "./subject.js";

interface NamedFaultList<Fault> extends FaultList<Fault> {
  /** The net that it sits on, or the gate whose input it is. */
  netOf(fault: Fault): number;
  /** The cells that name it at the start of its row in a status list. Absent if the model has read `--faults` itself. */
  readonly cellsOf?: (fault: Fault) => readonly string[];
}

const CELL = /"((?:[^"]|"")*)"|[^\s,;]+/g;

/** The estimate for a model whose faults can be listed. */
export async function estimateListedFaults<Fault>(
  subject: Subject,
  list: NamedFaultList<Fault>,
): Promise<ModelEstimate> {
  const { block, faults: file } = subject.flags;
  const nets = block === undefined ? undefined : new Set(netsInBlock(subject.design.circuit, block));
  const named =
    file !== undefined && list.cellsOf ? loadFaultList(file, list.faults, list.cellsOf) : list.faults;
  const faults = named.filter((fault) => nets?.has(list.netOf(fault)) ?? true);
  const isDetected = (fault: Fault): boolean => list.isDetected(fault);
  const estimate = await estimateListCoverage(
    { faults, isDetected, decide: (some) => list.decide(some) },
    subject.options,
  );
  return { ...estimate, faults: BigInt(faults.length), detected: BigInt(faults.filter(isDetected).length) };
}

function loadFaultList<Fault>(
  file: string,
  faults: readonly Fault[],
  cellsOf: (fault: Fault) => readonly string[],
): Fault[] {
  // A status list puts an apostrophe before a name that a spreadsheet would take for a formula.
  const keyOf = (cells: readonly string[]): string =>
    cells.map((cell) => cell.trim().replace(/^'/, "")).join("\n");
  const known = new Map(faults.map((fault) => [keyOf(cellsOf(fault)), fault]));
  const width = faults.length > 0 ? cellsOf(faults[0]).length : 0;
  const chosen = new Set<Fault>();
  for (const [index, row] of decodeText(readInput(file), { file }).split("\n").entries()) {
    const cells = Array.from(row.matchAll(CELL), ([bare, quoted]) => quoted?.replaceAll('""', '"') ?? bare);
    const fault = known.get(keyOf(cells.slice(0, width)));
    if (fault !== undefined) chosen.add(fault);
    else if (cells.length > 0 && !cells[0].startsWith("#") && !cells.some((cell) => /^status$/i.test(cell))) {
      const remedy = "Give rows of the file that --status-csv writes for this model";
      throw new InputError(`${quote(row.trim())} is no fault of this circuit`, remedy, {
        file,
        line: index + 1,
      });
    }
  }
  if (chosen.size === 0) throw new InputError("the list has no fault", "Give at least one", { file });
  return faults.filter((fault) => chosen.has(fault));
}
