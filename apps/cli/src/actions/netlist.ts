import { InputError } from "@atspeed/circuit";
import {
  type Chip,
  convertKeepingCells,
  describeChip,
  loadChip,
  type NetlistOptions,
  writeNetlist,
} from "@atspeed/flow/chip";
import { formatOfFileName } from "@atspeed/netlist-io";
import type { Call } from "../frame/call.js";
import { writeOutput } from "../frame/output.js";
import { present } from "../frame/present.js";

/** Returns the function that writes a circuit to this file. It refuses at once a name that tells no format. */
export function netlistSaver(
  file: string,
  options: Partial<NetlistOptions>,
): (chip: Pick<Chip, "circuit" | "flat">) => void {
  const format = options.format ?? formatOfFileName(file);
  if (!format) {
    throw new InputError("the name tells no netlist format", "End it in .bench, .v, .blif, .aig or .aag", {
      file,
    });
  }
  return (chip) => writeOutput(file, writeNetlist(chip, { ...options, format }));
}

export async function stats(call: Call): Promise<void> {
  await present(call, describeChip(await loadChip(call.chipOptions)));
}

export async function convert(
  call: Call<Partial<NetlistOptions>, { output: string; to?: NetlistOptions["format"]; keepCells?: boolean }>,
): Promise<void> {
  const { output, to, keepCells } = call.flags;
  if (keepCells) {
    if ((to ?? formatOfFileName(output)) !== "verilog")
      throw new InputError("--keep-cells writes only Verilog", "End the name in .v", { file: output });
    const kept = await convertKeepingCells(call.chipOptions);
    writeOutput(output, kept.verilog);
    return present(call, kept);
  }

  const save = netlistSaver(output, { ...call.options, format: to });
  const chip = await loadChip(call.chipOptions);
  save(chip);
  await present(call, describeChip(chip));
}
