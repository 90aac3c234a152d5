// The options that only Verilog has: macros, included files, and cells from simulation models.
import type { CellLibrary } from "@atspeed/design";
import { parseCellModels, type ParseOptions } from "@atspeed/netlist-io";
import { contentOf, fileOf, includeOf, type Input } from "../job/input.js";
import { mapOf } from "../job/options.js";

export interface VerilogOptions {
  /** Verilog simulation models, for the cells that no Liberty file has. */
  readonly cells?: readonly Input[];
  /** Verilog macros with their texts, for the netlist and the models. */
  readonly defines?: ReadonlyMap<string, string> | Readonly<Record<string, string>>;
}

export function preprocessingOf(
  input: Input,
  defines: VerilogOptions["defines"],
): Pick<ParseOptions, "defines" | "include"> {
  return { defines: defines && mapOf(defines), include: includeOf(input) };
}

/** All the models as one library, or none. */
export function modelsOf(
  { cells, defines }: VerilogOptions,
  onWarning: (message: string) => void,
): CellLibrary[] {
  const inputs = [cells ?? []].flat();
  if (inputs.length === 0) return [];

  const files = inputs.map((input) => ({ file: fileOf(input), content: contentOf(input) }));
  return [parseCellModels(files, { ...preprocessingOf(inputs[0], defines), onWarning })];
}
