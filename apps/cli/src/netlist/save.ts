import { type Circuit, InputError } from "@atspeed/circuit";
import { formatOfFileName, type NetlistFormat, writeNetlist } from "@atspeed/netlist-io";
import { writeOutput } from "../frame/output.js";
import { warn } from "../frame/terminal.js";

/** Returns the function that writes a circuit to this file. It refuses at once a name that tells no format. */
export function netlistSaver(
  file: string,
  format: NetlistFormat | undefined = formatOfFileName(file),
): (circuit: Circuit) => void {
  if (!format)
    throw new InputError("the name tells no netlist format", "End it in .bench, .v, .blif, .aig or .aag", {
      file,
    });
  return (circuit) => writeOutput(file, writeNetlist(circuit, { format, onWarning: warn }));
}
