import { InputError } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import { fileOf, type Input, textOf } from "../job/input.js";

const CELL = /"((?:[^"]|"")*)"|[^\s,;]+/g;

/** Those of `faults` that a file names, by rows of a status list. */
export function faultsInRows<Fault>(
  input: Input,
  faults: readonly Fault[],
  cellsOf: (fault: Fault) => readonly string[],
): Fault[] {
  const file = fileOf(input);
  // A status list puts an apostrophe before a name that a spreadsheet would take for a formula.
  const keyOf = (cells: readonly string[]): string =>
    cells.map((cell) => cell.trim().replace(/^'/, "")).join("\n");
  const known = new Map(faults.map((fault) => [keyOf(cellsOf(fault)), fault]));
  const width = faults.length > 0 ? cellsOf(faults[0]).length : 0;
  const chosen = new Set<Fault>();
  for (const [index, row] of textOf(input).split("\n").entries()) {
    const cells = Array.from(row.matchAll(CELL), ([bare, quoted]) => quoted?.replaceAll('""', '"') ?? bare);
    const fault = known.get(keyOf(cells.slice(0, width)));
    if (fault !== undefined) chosen.add(fault);
    else if (cells.length > 0 && !cells[0].startsWith("#") && !cells.some((cell) => /^status$/i.test(cell))) {
      const remedy = "Give rows of the file that `statusCsv` writes for this model";
      throw new InputError(`${quote(row.trim())} is no fault of this circuit`, remedy, {
        file,
        line: index + 1,
      });
    }
  }
  if (chosen.size === 0) throw new InputError("the list has no fault", "Give at least one", { file });
  return faults.filter((fault) => chosen.has(fault));
}
