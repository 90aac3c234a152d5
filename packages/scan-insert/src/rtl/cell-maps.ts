// What Yosys is told of the library: the cells that it may map to, and a rule for each kind that it cannot map itself.
import { type Cell, isCombinational } from "@atspeed/design";
import type { Catalogue } from "../cells/catalogue.js";
import { literalOf } from "../cells/functions.js";

/** Gates, and flip-flops with one data pin. Scan cells are left for the insertion to choose. */
export function isForMapping(cell: Cell): boolean {
  if (isCombinational(cell)) return cell.outputs.every(({ formula, floats }) => formula && !floats);
  const [{ kind, data, scan }] = cell.states;
  return cell.states.length === 1 && kind === "flip-flop" && !scan && !!literalOf(data);
}

/** A techmap file for Yosys's latches and tri-state buffers. It lacks those for which the library has no cell. */
export function cellMaps(catalogue: Catalogue): string {
  return [latchMap(catalogue, "P"), latchMap(catalogue, "N"), triStateMap(catalogue)].join("");
}

function latchMap(catalogue: Catalogue, polarity: "P" | "N"): string {
  const opensLow = polarity === "N";
  const choice = catalogue.storage("latch", opensLow);
  if (!choice) return "";

  const [data, enable] = choice.inputs;
  return rule(`$_DLATCH_${polarity}_ (input E, D, output Q)`, choice.cell, [
    [data, "D"],
    [enable, choice.invertedClock === opensLow ? "E" : "~E"],
    [choice.output, "Q"],
    ...[...choice.ties].map(([pin, level]) => [pin, `1'b${level}`] as const),
  ]);
}

function triStateMap({ cells }: Catalogue): string {
  for (const cell of cells) {
    if (!isCombinational(cell) || cell.pins.length !== 3 || cell.outputs.length !== 1) continue;
    const [{ pin, formula, floats }] = cell.outputs;
    const [data, off] = [literalOf(formula), literalOf(floats)];
    if (!data || !off) continue;

    return rule("$_TBUF_ (input A, E, output Y)", cell, [
      [cell.pins[data.index], data.inverted ? "~A" : "A"],
      [cell.pins[off.index], off.inverted ? "E" : "~E"],
      [cell.pins[pin], "Y"],
    ]);
  }
  return "";
}

function rule(head: string, cell: Cell, pins: readonly (readonly [pin: string, signal: string])[]): string {
  const connections = pins.map(([pin, signal]) => `.\\${pin} (${signal})`).join(", ");
  return `module \\${head};\n  \\${cell.name} _TECHMAP_REPLACE_ (${connections});\nendmodule\n`;
}
