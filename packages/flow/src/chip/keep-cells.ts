import { InputError } from "@atspeed/circuit";
import { readModules, writeModules } from "@atspeed/netlist-io";
import { contentOf, fileOf, includeOf } from "../job/input.js";
import { type Result, startJob } from "../job/job.js";
import { checkOptions } from "../job/options.js";
import { type ChipDescription, describeChip } from "./describe.js";
import { CHIP_OPTIONS, type ChipOptions, loadChip } from "./load.js";
import { preprocessingOf } from "./verilog.js";

export interface KeptCells extends Result {
  readonly verilog: string;
  readonly modules: number;
  /** As written, over all modules: a module's instances count once, however often it is used. */
  readonly instances: number;
  /** Absent where no circuit can be derived, as with a loop or without the libraries. */
  readonly description?: ChipDescription;
}

/** Writes a Verilog or BLIF netlist as Verilog with its cells and hierarchy. Only the description needs libraries. */
export async function convertKeepingCells(options: ChipOptions): Promise<KeptCells> {
  checkOptions("convertKeepingCells", options, CHIP_OPTIONS);
  const job = startJob(options);
  const [file, content] = [fileOf(options.netlist), contentOf(options.netlist)];

  const netlist = readModules(content, {
    file,
    format: options.format,
    ...preprocessingOf(options.netlist, options.defines),
  });
  const modules = [...netlist.modules.values()];
  const verilog = writeModules(netlist);
  const counts = {
    modules: modules.length,
    instances: modules.reduce((sum, module) => sum + [...module.instances()].length, 0),
  };

  let description: ChipDescription | undefined;
  try {
    description = describeChip(
      await loadChip({
        ...options,
        netlist: file ? { file, content, findIncluded: includeOf(options.netlist) } : content,
      }),
    );
  } catch (error) {
    if (!(error instanceof InputError) || error.file !== file) throw error;
    // A module that is used, and is not made of gates, is no netlist to convert.
    if (modules.length === 0 || modules.some(({ failure }) => failure?.message === error.message))
      throw error;
    job.note(`The gates are not counted, since no circuit follows from the cells: ${error.message}`);
  }

  return {
    verilog,
    ...counts,
    description,
    ...job.end(),
    summary: () => {
      const { json, rows = [] } = description?.summary() ?? {};
      return {
        json: { ...json, ...counts },
        rows: [...rows, ["Modules", counts.modules], ["Instances", counts.instances]],
      };
    },
  };
}
