import { controllingValue, inversion, type NetKind } from "@atspeed/circuit";
import { type CellLibrary, isCombinational } from "@atspeed/design";
import { combine, input, inputsOf, notIf, substitute, TruthTables } from "@atspeed/design/logic";

/** The area of the smallest cell whose one output is this gate of all its inputs, if the libraries have one. */
export function gateArea(
  libraries: readonly CellLibrary[],
  kind: NetKind,
  inputs: number,
): number | undefined {
  const tables = new TruthTables(inputs);
  const operator = (["xor", "and", "or"] as const)[controllingValue(kind) + 1];
  const operands = Array.from({ length: inputs }, (_, index) => input(index));
  const wanted = tables.of(notIf(inversion(kind), combine(operator, operands)));
  let least: number | undefined;
  for (const cell of libraries.flatMap((library) => library.cellNames.map((name) => library.cell(name)))) {
    if (!cell?.area || !isCombinational(cell) || cell.outputs.length !== 1) continue;
    const [{ formula, floats }] = cell.outputs;
    if (!formula || floats || cell.pins.length !== inputs + 1) continue;
    const pins = inputsOf(formula);
    if (pins.length !== inputs) continue;
    if (tables.of(substitute(formula, (pin) => input(pins.indexOf(pin)))) !== wanted) continue;
    least = Math.min(least ?? Infinity, cell.area);
  }
  return least;
}
